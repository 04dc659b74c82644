import { type AnyFields, formatSteps, invalid, LIMITS, type Steps } from '@coffer/protocol'

export interface ConvertedRow {
  data: AnyFields
  /** By the path of the field that held each. */
  blobs: Map<string, Blob>
}

export const isRecordLike = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]'

/**
 * Turns what IndexedDB can hold into what a record can. Whatever has no counterpart, such as NaN, is left for the
 * write to refuse with its path.
 */
export function convertRow(row: unknown, onConvert: (what: string) => void): ConvertedRow {
  const blobs = new Map<string, Blob>()

  function convert(value: unknown, steps: Steps): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Uint8Array)
      return value
    if (steps.length > LIMITS.recordDepth) throw invalid(`${formatSteps(steps.slice(0, 5))}… is nested too deeply`)
    if (Array.isArray(value)) return Array.from(value, (element, i) => convert(element ?? null, [...steps, i]))
    if (isRecordLike(value))
      return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, convert(field, [...steps, name])]))
    if (value instanceof Blob) {
      const attachment = formatSteps(steps)
      blobs.set(attachment, value)
      return { attachment, type: value.type, size: value.size, name: (value as Partial<File>).name }
    }

    const plain = nearestPlain(value)
    if (plain === value) return value
    const field = formatSteps(steps).replace(/\[\d+\]/g, '[]')
    onConvert(
      `${field}: each ${(value as object).constructor.name} became ${Array.isArray(plain) ? 'an array' : 'bytes'}`,
    )
    return convert(plain, steps)
  }

  return { data: convert(row, []) as AnyFields, blobs }
}

function nearestPlain(value: object): unknown {
  if (value instanceof ArrayBuffer) return new Uint8Array(value)
  if (value instanceof DataView) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  if (value instanceof Set || value instanceof Map || ArrayBuffer.isView(value))
    return [...(value as Iterable<unknown>)]
  return value
}
