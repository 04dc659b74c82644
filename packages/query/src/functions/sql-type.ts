import { invalid, LIMITS, suggest } from '@coffer/protocol'

export type SqlType =
  | { readonly kind: 'integer'; readonly bits: number; readonly signed: boolean }
  | { readonly kind: 'decimal'; readonly scale: number }
  | { readonly kind: 'array' | 'nullable'; readonly of: SqlType }
  | { readonly kind: 'float' | 'float32' | 'text' | 'boolean' | 'day' | 'second' | 'millisecond' | 'any' }

const SIMPLE = {
  float: 'Float64 Float Double Real',
  float32: 'Float32',
  text: 'String FixedString Text Varchar Char UUID',
  boolean: 'Bool Boolean',
  day: 'Date Date32',
  second: 'DateTime Timestamp',
  millisecond: 'DateTime64',
  any: 'JSON Dynamic',
} as const

const INTEGERS = 'Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Int Integer BigInt SmallInt'

const typeNames = (): string[] =>
  [...Object.values(SIMPLE), INTEGERS, 'Decimal Array Nullable LowCardinality'].join(' ').split(' ')

/** Reads a type such as `Array(Nullable(Float64))`, in any case. */
export function parseType(text: string): SqlType {
  if (text.length > LIMITS.nameLength) throw invalid(`The name of a type has at most ${LIMITS.nameLength} characters`)
  const [, word = '', inner] = /^(\w+)\s*(?:\((.*)\))?$/s.exec(text.trim()) ?? []
  const name = word.toLowerCase()
  if (inner && (name === 'array' || name === 'nullable')) return { kind: name, of: parseType(inner) }
  if (inner && name === 'lowcardinality') return parseType(inner)
  if (/^(decimal(32|64|128)?|numeric)$/.test(name))
    return { kind: 'decimal', scale: Number(inner?.split(',')[/\d/.test(name) ? 0 : 1]) || 0 }
  const integer = /^(u?)int(8|16|32|64|128|256)$|^(small|big)?int$|^integer$/.exec(name)
  if (integer) return { kind: 'integer', bits: Number(integer[2] ?? 64), signed: !integer[1] }
  for (const [kind, names] of Object.entries(SIMPLE))
    if (names.toLowerCase().split(' ').includes(name)) return { kind: kind as keyof typeof SIMPLE }
  throw invalid(`No type is called ${JSON.stringify(text.slice(0, 60))}.${suggest(word, typeNames())}`)
}
