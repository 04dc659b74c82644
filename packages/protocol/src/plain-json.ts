import { toBase64 } from './base64.ts'

/** JSON for other systems: a Date is ISO text, a bigint is its digits as text, and bytes are base64. */
export const toPlainJson = (value: unknown, indent?: number): string => JSON.stringify(value, plain, indent)

function plain(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString()
  return value instanceof Uint8Array ? toBase64(value) : value
}
