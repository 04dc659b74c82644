import fc from 'fast-check'
import { expect, test } from 'vitest'
import { distanceFrom } from './metric.ts'
import { seededRandom } from './seeded-random.ts'
import { clusteredVectors } from './testing/clustered-vectors.ts'
import { plainNearest } from './testing/plain-nearest.ts'
import { indexOf, search } from './testing/search-index.ts'

const METRICS = ['cosine', 'euclidean']

test.each(METRICS.flatMap((metric) => [3, 100, 1537].map((dimensions) => [metric, dimensions])))(
  'a flat %s search at %i dimensions finds what plain JavaScript finds',
  (metric, dimensions) => {
    const { vector } = clusteredVectors({ dimensions, clusters: 10 })
    const vectors = Array.from({ length: 600 }, (_, n) => vector(n))
    const index = indexOf(metric, vectors)
    for (let n = 600; n < 610; n++) {
      const found = search(index, vectors, vector(n))
      expect(found.slots).toEqual(plainNearest(metric, vectors, vector(n), 10))
      expect(found.rescored).toBeLessThan(60)
    }
  },
)

test('no floor is above the true distance, whatever the magnitudes', () => {
  const cases = fc.integer({ min: 1, max: 20 }).chain((length) => {
    const vector = fc
      .float32Array({ minLength: length, maxLength: length, noNaN: true, noDefaultInfinity: true })
      .filter((elements) => elements.some((element) => element !== 0))
    return fc.tuple(fc.constantFrom(...METRICS), fc.array(vector, { minLength: 1, maxLength: 12 }), vector)
  })
  fc.assert(
    fc.property(cases, ([metric, vectors, other]) => {
      const index = indexOf(metric, vectors)
      for (const query of [other, vectors[0]]) {
        const { floors } = index.scan(query, { count: 1 })
        const measure = distanceFrom(metric, query)
        for (const [slot, vector] of vectors.entries()) expect(floors[slot]).toBeLessThanOrEqual(measure(vector))
      }
    }),
    { seed: 4, numRuns: 150 },
  )
})

test.each(METRICS)('%s neighbours that differ by less than a code can show are still told apart', (metric) => {
  const random = seededRandom(2)
  const near = (sign) => Float32Array.from({ length: 32 }, (_, i) => sign * (i % 5) + random() * 1e-3)
  const vectors = Array.from({ length: 800 }, (_, n) => near(n % 2 ? 1 : -1))
  const query = near(1)
  expect(search(indexOf(metric, vectors), vectors, query).slots).toEqual(plainNearest(metric, vectors, query, 10))
})

test('an offset that all vectors share does not blunt the codes', () => {
  const { vector } = clusteredVectors({ dimensions: 64, clusters: 10 })
  const shifted = (n) => vector(n).map((element, i) => element + (i === 7 ? 5000 : 0))
  const vectors = Array.from({ length: 2000 }, (_, n) => shifted(n))
  const found = search(indexOf('euclidean', vectors), vectors, shifted(2000))
  expect(found.slots).toEqual(plainNearest('euclidean', vectors, shifted(2000), 10))
  expect(found.rescored).toBeLessThan(50)
})
