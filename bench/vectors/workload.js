import { clusteredVectors } from '@coffer/vector/testing/clustered-vectors'
import { quantile } from '../report.mjs'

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

const TURN = 50

/** Asks each search each query once. They take turns. A search gives the numbers of the vectors that it found. */
export async function trials(queries, truth, searches) {
  const results = searches.map(() => ({ times: [], hits: 0 }))
  for (let first = 0; first < queries.length; first += TURN)
    for (const [i, search] of searches.entries()) {
      // Or what a library in the page left behind would be collected, on both cores, during the next one's turn.
      if (searches.length > 1) globalThis.gc()
      for (let q = first; q < Math.min(first + TURN, queries.length); q++) {
        const { ms, result } = await timed(() => search(queries[q]))
        results[i].times.push(ms)
        results[i].hits += result.filter((n) => truth[q].includes(n)).length
      }
    }
  return results.map(({ times, hits }) => {
    const [low, ms, high] = [0.25, 0.5, 0.75].map((share) => quantile(times, share))
    return { ms, low, high, recall: hits / (queries.length * COUNT) }
  })
}

export const trial = async (queries, truth, search) => (await trials(queries, truth, [search]))[0]
