/** The oracle: the textbook formulas on every vector, sharing no code with the index. Gives positions, nearest first. */
export function plainNearest(metric, vectors, query, count): number[] {
  const dot = (a, b) => {
    let sum = 0
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
    return sum
  }
  const squaredGap = (vector) => {
    let sum = 0
    for (let i = 0; i < vector.length; i++) sum += (vector[i] - query[i]) ** 2
    return sum
  }
  const cost = metric === 'cosine' ? (vector) => -dot(vector, query) / Math.sqrt(dot(vector, vector)) : squaredGap
  const costs = vectors.map(cost)
  return Object.keys(vectors)
    .map(Number)
    .sort((a, b) => costs[a] - costs[b])
    .slice(0, count)
}

export const recallOf = (found: unknown[][], truth: unknown[][]) =>
  found.flatMap((ids, i) => ids.filter((id) => truth[i].includes(id))).length / truth.flat().length
