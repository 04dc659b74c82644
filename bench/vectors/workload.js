import { clusteredVectors } from '@coffer/vector/testing/clustered-vectors'

export const DIMENSIONS = 768
export const COUNT = 10
/** Vectors from this number on are never stored. */
const FIRST_QUERY = 10_000_000

export const { vector } = clusteredVectors({ dimensions: DIMENSIONS })

export const queriesFrom = (first, count) => Array.from({ length: count }, (_, i) => vector(FIRST_QUERY + first + i))

export function cosineCost(a, b) {
  let dot = 0
  let squared = 0
  for (let i = 0; i < a.length; i++) {
    dot += a[i] * b[i]
    squared += b[i] * b[i]
  }
  return -dot / Math.sqrt(squared)
}

/** The true neighbours, by plain JavaScript on every vector as it goes by, so that none has to be kept. */
export function truthFor(queries) {
  const best = queries.map(() => [])
  return {
    see(n, stored) {
      for (const [q, kept] of best.entries()) {
        const cost = cosineCost(queries[q], stored)
        if (kept.length === COUNT && cost >= kept.at(-1).cost) continue
        kept.push({ n, cost })
        kept.sort((a, b) => a.cost - b.cost).splice(COUNT)
      }
    },
    get neighbours() {
      return best.map((kept) => kept.map(({ n }) => n))
    },
  }
}

export async function timed(work) {
  const start = performance.now()
  const result = await work()
  return { ms: performance.now() - start, result }
}

/** Asks each query once, in turn. `search` gives the numbers of the vectors that it found. */
export async function trial(queries, truth, search) {
  const times = []
  let hits = 0
  for (const [q, query] of queries.entries()) {
    const { ms, result } = await timed(() => search(query))
    times.push(ms)
    hits += result.filter((n) => truth[q].includes(n)).length
  }
  times.sort((a, b) => a - b)
  const at = (share) => times[Math.floor(share * times.length)]
  return { ms: at(0.5), low: at(0.25), high: at(0.75), recall: hits / (queries.length * COUNT) }
}
