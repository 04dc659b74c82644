import { expect, test } from 'vitest'
import { clusteredVectors } from './testing/clustered-vectors.ts'
import { plainNearest, recallOf } from './testing/plain-nearest.ts'
import { indexOf, search } from './testing/search-index.ts'

const usual = clusteredVectors({ dimensions: 384, clusters: 60 }).vector
const unusual = clusteredVectors({ dimensions: 384, clusters: 60, seed: 2 }).vector
const weighted = (weight) => (n) => usual(n).map((element, i) => (i < 96 ? element * weight : element))
const ofAnyLength = (n) => usual(n).map((element) => element * (1 + (n % 7)))
const offCentre = (n) => usual(n).map((element) => element + 50)

test.each([
  ['like the vectors', usual, usual, 0.3],
  ['unlike the vectors', usual, unusual, 1],
  ['whose first dimensions matter most', weighted(3), weighted(3), 0.3],
  ['whose first dimensions are zero', weighted(0), weighted(0), 1],
  ['of many lengths', ofAnyLength, ofAnyLength, 0.5, 'euclidean'],
  ['far from zero', offCentre, offCentre, 0.3, 'euclidean'],
])('pruning keeps the neighbours of queries %s', (_, stored, asked, mostKept, metric = 'cosine') => {
  const vectors = Array.from({ length: 3000 }, (_, n) => stored(n))
  const index = indexOf(metric, vectors)
  Array.from(index.train())
  const queries = Array.from({ length: 30 }, (_, n) => asked(1e6 + n))
  const everyList = { count: 10, probes: 1000 }
  const found = queries.map((query) => search(index, vectors, query, everyList).slots)
  const truth = queries.map((query) => plainNearest(metric, vectors, query, 10))
  expect(recallOf(found, truth)).toBeGreaterThanOrEqual(0.98)
  const kept = queries.reduce((sum, query) => sum + index.scan(query, everyList).slots.length, 0)
  expect(kept / queries.length / vectors.length).toBeLessThanOrEqual(mostKept)
})

test('a vector that is added after training is found, also in the slot of one that was removed', () => {
  const vectors = Array.from({ length: 3000 }, (_, n) => usual(n))
  const index = indexOf('cosine', vectors)
  Array.from(index.train())
  index.remove(7)
  for (const n of [1e6, 2e6]) vectors[index.add(usual(n), n)] = usual(n)
  const nearest = () => [1e6, 2e6].map((n) => search(index, vectors, usual(n), { probes: 1000 }).slots[0])
  expect(nearest()).toEqual([7, 3000])
  Array.from(index.fileNewcomers())
  expect(nearest()).toEqual([7, 3000])
})
