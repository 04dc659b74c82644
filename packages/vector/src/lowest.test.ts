import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lowest } from './lowest.ts'

test('the lowest values are those that a sort puts first, and of equals the earliest', () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -50, max: 50 }), { size: 'large' }), fc.nat(100), (values, count) => {
      const sorted = [...values.keys()].sort((a, b) => values[a] - values[b])
      expect(lowest(Float64Array.from(values), count)).toEqual(sorted.slice(0, count))
    }),
    { seed: 1 },
  ))
