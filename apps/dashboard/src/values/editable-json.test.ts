import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromEditableJson, toEditableJson } from './editable-json.ts'

const name = fc.constantFrom(
  'a',
  '$date',
  '$$date',
  '$bytes',
  '$bigint',
  '$other',
  '__proto__',
  'constructor',
  'toJSON',
)
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.string(),
      fc.integer(),
      fc.boolean(),
      fc.constant(null),
      fc.bigInt(),
      fc.uint8Array(),
      fc.date({ noInvalidDate: true }),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(name, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}))

test('a record that is saved from the editor unchanged keeps every value and its type', () => {
  fc.assert(
    fc.property(value, (original) => {
      expect(fc.stringify(fromEditableJson(toEditableJson(original), 'It'))).toBe(fc.stringify(original))
    }),
    { seed: 7, numRuns: 500 },
  )
})

test.each([
  ['{ "$date": "soon" }', 'A date must be written like'],
  ['{ "$date": "2026-02-30" }', 'A date must be written like'],
  ['{ "$bigint": "1.5" }', 'whole number'],
  ['{ "$bytes": "abc" }', 'pairs of hexadecimal digits'],
  ['{ a: 1 }', 'The record is not valid JSON'],
])('%s is refused with the reason', (text, reason) => {
  expect(() => fromEditableJson(text, 'The record')).toThrow(reason)
})
