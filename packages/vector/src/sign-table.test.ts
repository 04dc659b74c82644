import { expect, test } from 'vitest'
import { CodeTable } from './code-table.ts'
import { seededRandom } from './seeded-random.ts'
import { SignTable } from './sign-table.ts'

test.each([1, 3, 100, 768, 1537, 4096])('the kernel agrees with plain JavaScript at %i dimensions', (dimensions) => {
  const random = seededRandom(dimensions)
  const point = () => Float64Array.from({ length: dimensions }, () => random() * 2 - 1)
  const codes = new CodeTable(dimensions)
  const signs = new SignTable(codes)
  const slots = Int32Array.from({ length: 700 }, (_, i) => (i * 37) % 700)
  // Some are replaced, and all are given their rows out of order.
  for (const slot of [...slots, 5, 699]) {
    codes.set(slot, point())
    signs.copy(slot)
  }
  const query = point()
  signs.aim(query)
  const rows = signs.rowsOf(slots)

  for (const slack of [0, 0.1]) {
    const expected = [...slots].map((slot) => {
      const stored = new Float64Array(dimensions)
      codes.addTo(stored, slot)
      const differing = stored.filter((element, i) => element < 0 !== query[i] < 0).length
      const [a, b] = [Math.hypot(...query), Math.hypot(...stored)]
      return a * a + b * b - 2 * a * b * Math.cos(Math.max(0, (Math.PI * differing) / dimensions - slack))
    })
    const found = signs.squaredDistances(rows, slack).slice()
    expect(found).toHaveLength(700)
    expect(Math.max(...expected.map((squared, i) => Math.abs(found[i] - squared)))).toBeLessThan(1e-6)
    const cut = found.toSorted()[50]
    expect(signs.within(rows, slack, cut).map((at) => slots[at])).toEqual(slots.filter((_, i) => found[i] <= cut))
  }
  expect(signs.within(new Int32Array(), 0, 1)).toHaveLength(0)
})
