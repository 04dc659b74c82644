import { describeType, invalid, type Value } from '@coffer/protocol'
import { parseBoolean, parseNumber } from '../values/coerce.ts'
import { equal, holds, isNumeric } from '../values/compare.ts'
import { DAY, type Precision, parseInstant, QueryDate } from '../values/dates.ts'
import { toJson, toText } from '../values/to-text.ts'
import { asDate, asInteger, asText } from './arguments.ts'
import { isDay } from './calendar.ts'
import { curried, type Functions, type ScalarFunction, unary } from './definition.ts'
import { parseType, type SqlType } from './sql-type.ts'

/** Gives nothing if the value cannot be had in that type. Null is null in every type. */
export function convert(value: Value, type: SqlType): Value | undefined {
  if (value === null) return null
  switch (type.kind) {
    case 'any':
      return value
    case 'nullable':
      return convert(value, type.of)
    case 'array':
      return toArray(value, type.of)
    case 'text':
      return toText(value)
    case 'boolean':
      if (typeof value === 'string') return value === '1' || (value !== '0' && parseBoolean(value))
      return isNumeric(value) || typeof value === 'boolean' ? holds(value) : undefined
    case 'day':
    case 'second':
    case 'millisecond':
      return toDate(value, type.kind)
  }
  const number = toNumber(value)
  if (number === undefined) return undefined
  if (type.kind === 'integer') {
    const whole = wrap(number, type.bits, type.signed)
    return typeof value !== 'string' || (!/[.e]/i.test(value) && equal(whole, number)) ? whole : undefined
  }
  if (type.kind === 'decimal') return cutDecimals(Number(number), type.scale)
  return type.kind === 'float32' ? shortestFloat32(Number(number)) : Number(number)
}

function toNumber(value: Value): number | bigint | undefined {
  if (isNumeric(value)) return value
  if (typeof value === 'boolean') return Number(value)
  if (value instanceof Date) return value.getTime() / (isDay(value) ? DAY : 1000)
  return typeof value === 'string' ? parseNumber(value) : undefined
}

function wrap(number: number | bigint, bits: number, signed: boolean): number | bigint {
  const whole = typeof number === 'bigint' ? number : Math.trunc(number) + 0
  if (typeof whole === 'number' && whole >= 0 && whole < 2 ** Math.min(bits - 1, 53)) return whole
  const wrapped = signed ? BigInt.asIntN(bits, BigInt(whole)) : BigInt.asUintN(bits, BigInt(whole))
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped
}

function cutDecimals(number: number, scale: number): number {
  const factor = 10 ** Math.min(scale, 20)
  return Math.abs(number) >= 2 ** 53 ? number : Math.trunc(Number((number * factor).toPrecision(15))) / factor + 0
}

/** The shortest decimal that names the same 32-bit float. */
function shortestFloat32(number: number): number | null {
  const float = Math.fround(number)
  for (let digits = 1; digits <= 9 && Number.isFinite(float); digits++)
    if (Math.fround(Number(float.toPrecision(digits))) === float) return Number(float.toPrecision(digits))
  return null
}

/** A number is seconds since 1970, or for a day, if it is small, days. */
function toDate(value: Value, precision: Precision): Value | undefined {
  let ms: number | undefined
  if (value instanceof Date) ms = value.getTime()
  else if (typeof value === 'string')
    ms =
      parseInstant(value.replace(/^(\d{4})[/.](\d\d?)[/.]/, '$1-$2-')) ??
      (/^\d{9,10}$/.test(value) ? Number(value) * 1000 : undefined)
  else if (isNumeric(value)) ms = Number(value) * (precision === 'day' && Math.abs(Number(value)) < 65_536 ? DAY : 1000)
  return ms === undefined ? undefined : new QueryDate(ms, precision)
}

function toArray(value: Value, of: SqlType): Value | undefined {
  const elements = typeof value === 'string' ? parseArray(value) : value
  if (!Array.isArray(elements)) return undefined
  const converted = elements.map((element) => convert(element, of))
  return converted.includes(undefined) ? undefined : (converted as Value[])
}

/** Takes JSON, and ClickHouse's spelling with single quotes. */
function parseArray(text: string): Value | undefined {
  const json = text.replace(/"(?:[^"\\]|\\.)*"?|'((?:[^'\\]|\\.)*)('?)|NULL/gs, (all, quoted?: string, end?: string) =>
    end ? JSON.stringify(quoted!.replace(/\\(.)/gs, '$1')) : all === 'NULL' ? 'null' : all,
  )
  try {
    return JSON.parse(json)
  } catch {
    return undefined
  }
}

function caster(typeName: string, fallback?: Value): (value: Value) => Value {
  const type = parseType(typeName)
  const otherwise = fallback === undefined ? (type.kind === 'nullable' ? null : undefined) : convert(fallback, type)
  return (value) => {
    const converted = convert(value, type)
    if (converted !== undefined) return converted
    if (otherwise !== undefined) return otherwise
    const what = typeof value === 'string' ? 'this text' : describeType(value)
    throw invalid(
      `${what} cannot be read as ${typeName}. An …OrNull function, such as toFloat64OrNull, gives NULL instead.`,
    )
  }
}

/** For a `.:Type` path, which picks the values of that type and converts none, but for reading text as a date. */
function ofType(value: Value, type: SqlType): Value {
  if (type.kind === 'nullable') return ofType(value, type.of)
  if (type.kind === 'array') return Array.isArray(value) ? value.map((element) => ofType(element, type.of)) : null
  if (type.kind === 'any') return value
  if (type.kind === 'text' || type.kind === 'boolean')
    return typeof value === (type.kind === 'text' ? 'string' : 'boolean') ? value : null
  if (type.kind === 'day' || type.kind === 'second' || type.kind === 'millisecond')
    return isNumeric(value) ? null : (convert(value, type) ?? null)
  return isNumeric(value) && (type.kind !== 'integer' || Number.isInteger(Number(value))) ? value : null
}

function functionsOfType(name: string): [string, ScalarFunction][] {
  const to = (fallback?: Value) => {
    let cast: ((value: Value) => Value) | undefined
    return unary((value) => {
      cast ??= caster(name, fallback)
      return cast(value)
    })
  }
  return [
    [`to${name}`, to()],
    [`to${name}OrNull`, to(null)],
    [`to${name}OrZero`, to(0)],
  ]
}

const CONVERTED = 'Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Float32 Float64 Bool Date Date32 DateTime'

export const CONVERSIONS: Functions<ScalarFunction> = {
  ...Object.fromEntries(CONVERTED.split(' ').flatMap(functionsOfType)),
  toString: { ...unary(toText), grows: true },
  toJSONString: { ...unary(toJson), grows: true },
  toDateTime64: { arity: [1, 2], run: (value) => new QueryDate(asDate(value).getTime(), 'millisecond') },
  toInstant: unary((value) => new QueryDate(asDate(value).getTime(), 'instant')),
  toDecimal64: curried((scale) => caster(`Decimal64(${asInteger(scale)})`)),
  cast: curried((type) => caster(asText(type))),
  ofType: curried((name) => {
    const type = parseType(asText(name))
    return (value) => ofType(value, type)
  }),
}
