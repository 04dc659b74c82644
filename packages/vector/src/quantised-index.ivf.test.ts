import { describe, expect, test } from 'vitest'
import { decodeIndex, encodeHead, encodePage } from './index-files.ts'
import { clusteredVectors } from './testing/clustered-vectors.ts'
import { plainNearest, recallOf } from './testing/plain-nearest.ts'
import { indexOf, search } from './testing/search-index.ts'

const SIZE = 6000
const usual = clusteredVectors({ dimensions: 96, clusters: 100 }).vector
const unusual = clusteredVectors({ dimensions: 96, clusters: 100, seed: 2 }).vector
const queriesOf = (vector) => Array.from({ length: 40 }, (_, n) => vector(1e6 + n))
const finish = (work) => Array.from(work).length

function trained() {
  const vectors = Array.from({ length: SIZE }, (_, n) => usual(n))
  const index = indexOf('cosine', vectors)
  finish(index.train())
  const replace = (slot, vector) => {
    index.remove(slot)
    vectors[index.add(vector, SIZE + slot + 1)] = vector
  }
  return { index, vectors, replace }
}

function measure({ index, vectors }, queries, options = {}) {
  const found = queries.map((query) => search(index, vectors, query, options))
  const truth = queries.map((query) => plainNearest('cosine', vectors, query, options.count ?? 10))
  return {
    recall: recallOf(
      found.map(({ slots }) => slots),
      truth,
    ),
    share: found.reduce((sum, { scanned }) => sum + scanned, 0) / queries.length / index.size,
  }
}

test('default settings find 95% of the neighbours in a part of the vectors, and probes trade one for the other', () => {
  const set = trained()
  const [one, usually, all] = [1, undefined, 1000].map((probes) => measure(set, queriesOf(usual), { probes }))
  expect(usually.recall).toBeGreaterThanOrEqual(0.95)
  expect(usually.share).toBeLessThan(0.3)
  expect(one.recall).toBeLessThan(usually.recall)
  expect(one.share).toBeLessThan(0.03)
  expect(all).toEqual({ recall: 1, share: 1 })
  expect(measure(set, queriesOf(usual), { count: 100 }).recall).toBeGreaterThanOrEqual(0.9)
})

describe.each([
  ['like the old', usual],
  ['unlike the old', unusual],
])('half the vectors are replaced by ones %s', (_, fresh) => {
  test('recall holds before they are filed, after, and after training again', () => {
    const set = trained()
    for (let slot = 0; slot < SIZE; slot += 2) set.replace(slot, fresh(SIZE + slot))
    const queries = [...queriesOf(usual).slice(20), ...queriesOf(fresh)]
    expect(measure(set, queries).recall).toBeGreaterThanOrEqual(0.95)
    finish(set.index.fileNewcomers())
    expect(measure(set, queries).recall).toBeGreaterThanOrEqual(0.95)
    expect(set.index.lists.drifted(SIZE)).toBe(true)
    finish(set.index.train())
    expect(set.index.lists.drifted(SIZE)).toBe(false)
    const retrained = measure(set, queries)
    expect(retrained.recall).toBeGreaterThanOrEqual(0.95)
    expect(retrained.share).toBeLessThan(0.4)
  })
})

test('a tenth of new vectors is drift only if they are unlike the old', () => {
  const drifted = [usual, unusual].map((fresh) => {
    const { index, replace } = trained()
    for (let slot = 0; slot < SIZE; slot += 10) replace(slot, fresh(SIZE + slot))
    finish(index.fileNewcomers())
    return index.lists.drifted(SIZE)
  })
  expect(drifted).toEqual([false, true])
})

test('changes between the slices of training leave each vector in exactly one list', () => {
  const { index, replace } = trained()
  let slices = 0
  for (const _ of index.train()) {
    replace((slices * 7) % 3000, usual(SIZE + slices))
    if (slices++ < 500) index.remove(3000 + slices)
  }
  expect(slices).toBeGreaterThan(500)
  const { slots } = index.scan(usual(1e6), { count: 10, probes: 1000 })
  expect([...slots].sort((a, b) => a - b)).toEqual([...index.liveSlots()])
})

test.each([2, 100])('a filter that leaves one vector in %i still gives the nearest of those', (step) => {
  const { index, vectors } = trained()
  const among = [...vectors.keys()].filter((slot) => slot % step === 0)
  const left = among.map((slot) => vectors[slot])
  const found = queriesOf(usual).map((query) => search(index, vectors, query, { among }).slots)
  const truth = queriesOf(usual).map((query) => plainNearest('cosine', left, query, 10).map((at) => among[at]))
  expect(found.flat().filter((slot) => slot % step === 0)).toHaveLength(400)
  expect(recallOf(found, truth)).toBeGreaterThanOrEqual(step === 100 ? 1 : 0.95)
})

test('vectors that are all the same can be trained on and found', () => {
  const vectors = Array.from({ length: 300 }, () => Float32Array.of(1, 2, 3))
  const index = indexOf('cosine', vectors)
  finish(index.train())
  expect(new Set(search(index, vectors, vectors[0]).slots).size).toBe(10)
})

describe('saved as bytes', () => {
  const everything = (index) => [...index.scan(usual(1e6), { count: 10, probes: 1000 }).slots].sort((a, b) => a - b)

  test('it scans the same slots with no training', async () => {
    const { index } = trained()
    index.remove(5)
    const loaded = await decodeIndex('cosine', 96, encodeHead(index), async (page) => encodePage(index, page))
    expect(loaded.size).toBe(SIZE - 1)
    const scan = index.scan(usual(1e6), { count: 10 })
    expect(loaded.scan(usual(1e6), { count: 10 })).toEqual({ ...scan, margin: expect.any(Function) })
  })

  test('a page newer than the head is not trusted to be in the list that the head names', async () => {
    const { index, replace } = trained()
    const head = encodeHead(index)
    replace(9, unusual(0))
    const loaded = await decodeIndex('cosine', 96, head, async (page) => encodePage(index, page))
    expect([...loaded.lists.unfiled]).toEqual([9])
  })

  test('a page that is missing, or from another index, leaves its slots free', async () => {
    const { index } = trained()
    const other = indexOf('cosine', [unusual(0), unusual(1)])
    for (const first of [undefined, encodePage(other, 0)]) {
      const loaded = await decodeIndex('cosine', 96, encodeHead(index), async (n) => (n ? encodePage(index, n) : first))
      expect(everything(loaded)).toEqual(everything(index).slice(4096))
    }
  })
})
