/** The values and names that a file format is likeliest to get wrong. */
import type { Value } from '@coffer/protocol'
import fc from 'fast-check'

const TEXTS = [
  '',
  ' ',
  '12',
  ' 12 ',
  '06090',
  '1,234',
  '1.5',
  '1e5',
  'true',
  'NULL',
  'null',
  '=1+1',
  "'=1",
  "'x",
  '-',
  '@a',
]
const MORE = [
  '\t',
  'a\r\nb',
  '"',
  'a;b',
  'e\u0301',
  '\ud800',
  '\ufeff',
  '\0',
  '{"a":1}',
  '2024-01-01T00:00:00.000Z',
  '01/02/2024',
]

export const awkwardName = fc.constantFrom(
  'a',
  'b c',
  ' d',
  'a.b',
  '=x',
  '"',
  '__proto__',
  'constructor',
  '__types',
  '__types_',
)

const leaf = fc.oneof(
  fc.constantFrom<Value>(null, true, false, 1.234, 1e20, 1e21, -5, ...TEXTS, ...MORE),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  fc.bigInt(),
  fc.date({ noInvalidDate: true }),
  fc.uint8Array({ maxLength: 4 }),
)

export const awkwardFields = (value: fc.Arbitrary<Value>) =>
  fc.array(fc.tuple(awkwardName, value), { maxLength: 4 }).map((entries) => Object.fromEntries(entries))

export const awkwardValue: fc.Arbitrary<Value> = fc.oneof(
  { arbitrary: leaf, weight: 6 },
  fc.array(fc.oneof(leaf, awkwardFields(leaf)), { maxLength: 3 }),
  awkwardFields(leaf),
)
