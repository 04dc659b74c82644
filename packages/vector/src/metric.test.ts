import { expect, test } from 'vitest'
import { distanceFrom } from './metric.ts'
import { seededRandom } from './seeded-random.ts'

// Longest first, so that each size meets what a longer one left in the kernel's memory.
test.each([4096, 1537, 100, 3, 1])('the kernel agrees with plain JavaScript at %i dimensions', (dimensions) => {
  const random = seededRandom(dimensions)
  for (const size of [1e-30, 1, 1e30]) {
    const [a, b] = [0, 1].map(() => Float32Array.from({ length: dimensions }, () => (random() * 2 - 1) * size))
    const between = (aLength, bLength) => Math.hypot(...[...a].map((element, i) => element / aLength - b[i] / bLength))
    expect(distanceFrom('euclidean', a)(b) / between(1, 1)).toBeCloseTo(1, 12)
    expect(distanceFrom('cosine', a)(b)).toBeCloseTo(between(Math.hypot(...a), Math.hypot(...b)), 12)
    expect(distanceFrom('cosine', a)(a)).toBe(0)
  }
})
