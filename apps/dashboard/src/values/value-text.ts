import { formatHex } from './format.ts'

function plain(_name: string, value: unknown) {
  if (typeof value === 'bigint') return String(value)
  return value instanceof Uint8Array ? formatHex(value) : value
}

/** Ordinary JSON, for reading and for other programs: dates, bigints and bytes become text. */
export const toPlainJson = (value: unknown, indent?: number) => JSON.stringify(value, plain, indent) ?? 'null'

/** A value as one piece of text, as a cell shows and copies it. */
export function valueText(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (value instanceof Date) return value.toISOString()
  if (value instanceof Uint8Array) return formatHex(value)
  return typeof value === 'object' ? toPlainJson(value) : String(value)
}
