import { expect, test } from 'vitest'
import { clusteredVectors } from './testing/clustered-vectors.ts'
import { plainNearest, recallOf } from './testing/plain-nearest.ts'
import { indexOf, search } from './testing/search-index.ts'

const usual = clusteredVectors({ dimensions: 384, clusters: 60 }).vector
const unusual = clusteredVectors({ dimensions: 384, clusters: 60, seed: 2 }).vector
const weighted = (prefixWeight) => (n) => usual(n).map((element, i) => (i < 96 ? element * prefixWeight : element))

test.each([
  ['like the vectors', usual, usual, 0.3],
  ['unlike the vectors', usual, unusual, 1],
  ['whose first dimensions matter most', weighted(3), weighted(3), 0.3],
  ['whose first dimensions are zero', weighted(0), weighted(0), 1],
])('pruning keeps the neighbours of queries %s', (_, stored, asked, mostKept) => {
  const vectors = Array.from({ length: 3000 }, (_, n) => stored(n))
  const index = indexOf('cosine', vectors)
  Array.from(index.train())
  const queries = Array.from({ length: 30 }, (_, n) => asked(1e6 + n))
  const everyList = { count: 10, probes: 1000 }
  const found = queries.map((query) => search(index, vectors, query, everyList).slots)
  const truth = queries.map((query) => plainNearest('cosine', vectors, query, 10))
  expect(recallOf(found, truth)).toBeGreaterThanOrEqual(0.98)
  const kept = queries.reduce((sum, query) => sum + index.scan(query, everyList).slots.length, 0)
  expect(kept / queries.length / vectors.length).toBeLessThanOrEqual(mostKept)
})
