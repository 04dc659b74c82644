import { expect, test } from 'vitest'
import { CodeTable } from './code-table.ts'
import { seededRandom } from './seeded-random.ts'

const gap = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]))

test.each([1, 3, 16, 100, 1537, 4096])('the kernel agrees with plain JavaScript at %i dimensions', (dimensions) => {
  const random = seededRandom(dimensions)
  const point = () => Float64Array.from({ length: dimensions }, () => random() * 2 - 1)
  const table = new CodeTable(dimensions)
  const points = Array.from({ length: 23 }, point)
  for (const [slot, stored] of points.entries()) table.set(slot, stored)
  const decoded = points.map((_, slot) => {
    const sum = new Float64Array(dimensions)
    table.addTo(sum, slot)
    return sum
  })

  for (const slots of [[7], [22, 1, 5], [4, 3, 2, 1], [...points.keys()].slice(1)]) {
    table.aimAt(table, 0)
    const found = table.distances(slots)
    expect(found).toHaveLength(slots.length)
    for (const [i, slot] of slots.entries()) expect(found[i]).toBeCloseTo(gap(decoded[0], decoded[slot]), 9)
  }

  const query = point()
  const queryError = table.aim(query)
  for (const [slot, floor] of table.distances([...points.keys()], 1).entries()) {
    expect(floor - queryError).toBeLessThanOrEqual(gap(query, points[slot]))
    expect(floor).toBeGreaterThan(gap(query, points[slot]) - 0.005 * Math.sqrt(dimensions))
  }
})

test('the largest dot product there can be does not overflow', () => {
  const table = new CodeTable(4096)
  table.set(0, new Float64Array(4096).fill(1))
  table.set(1, new Float64Array(4096).fill(-1))
  table.aim(new Float64Array(4096).fill(1))
  const [same, opposite] = table.distances([0, 1])
  expect(same).toBeCloseTo(0, 4)
  expect(opposite).toBeCloseTo(128, 4)
})

test('rows stay right as the memory grows, in scans of any length', () => {
  const table = new CodeTable(3)
  const slots = Array.from({ length: 9001 }, (_, slot) => slot)
  for (const slot of slots) table.set(slot, Float64Array.of(slot, 0, 0))
  table.aim(Float64Array.of(-1, 0, 0))
  expect([...table.distances(slots)].map(Math.round)).toEqual(slots.map((slot) => slot + 1))
})
