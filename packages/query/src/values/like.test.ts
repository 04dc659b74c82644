import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compileLike } from './like.ts'

test('a pattern matches what the same regular expression does', () => {
  const spelling = { a: 'a', b: 'b', '😀': '😀', '%': '.*', _: '.', '\\%': '%', '\\_': '_', '\\\\': '\\\\' }
  const pieces = fc.array(fc.constantFrom(...Object.keys(spelling), '%', 'a'), { maxLength: 6 })
  const text = fc.string({ unit: fc.constantFrom('a', 'a', 'b', '😀', '%', '\\', '\n'), maxLength: 6 })
  const agrees = (pattern, subject) =>
    compileLike(pattern.join(''))(subject) ===
    new RegExp(`^${pattern.map((piece) => spelling[piece]).join('')}$`, 'su').test(subject)
  fc.assert(fc.property(pieces, text, agrees), { seed: 1, numRuns: 5000 })
})

test('a pattern that would make a backtracking matcher hang gives its answer', () => {
  expect(compileLike(`${'%a'.repeat(500)}%b`)('a'.repeat(100_000))).toBe(false)
})

test('a pattern whose single-character wildcards would take too long is refused', () => {
  expect(() => compileLike(`%${'a_'.repeat(5000)}b%`)('a'.repeat(1_000_000))).toThrow('too many')
})
