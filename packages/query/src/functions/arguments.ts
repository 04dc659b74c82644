/** Read a function's arguments. The errors name the type that came, never the value. */
import { CofferError, describeType, invalid, LIMITS, type Value } from '@coffer/protocol'
import { isNumeric } from '../values/compare.ts'
import { parseInstant, QueryDate } from '../values/dates.ts'

const wrongType = (wanted: string, value: Value) =>
  invalid(`expected ${wanted}, not ${value instanceof Date ? 'a date' : describeType(value)}`)

export function asNumber(value: Value): number {
  if (isNumeric(value) || typeof value === 'boolean') return Number(value)
  throw wrongType('a number', value)
}

export const asInteger = (value: Value): number => Math.trunc(asNumber(value))

export function asText(value: Value): string {
  if (typeof value === 'string') return value
  throw wrongType('text', value)
}

export function asArray(value: Value): Value[] {
  if (Array.isArray(value)) return value
  throw wrongType('an array', value)
}

export function asDate(value: Value): Date {
  if (value instanceof Date) return value
  if (typeof value !== 'string') throw wrongType('a date', value)
  const ms = parseInstant(value)
  if (ms === undefined) throw invalid('expected a date, but the text is not a possible ISO 8601 date')
  return new QueryDate(ms, value.length <= 10 ? 'day' : /[.,]\d*[1-9]/.test(value) ? 'millisecond' : 'second')
}

/** Refuses, before it is built, a text or an array that no record could hold. */
export function fitting(length: number): number {
  if (length <= LIMITS.recordBytes) return Math.max(0, length)
  throw new CofferError('LIMIT_EXCEEDED', 'A function would give a value of more than 16 MB')
}

/** NaN and infinity are null, and there is no negative zero. */
export const finite = (number: number): number | null => (Number.isFinite(number) ? number + 0 : null)
