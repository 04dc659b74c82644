import { fromEditableJson, parseBigint, parseDate } from './editable-json.ts'
import type { ValueKind } from './value-kind.ts'

/** Reads what was typed into a cell or a filter as the kind of value that the field holds. */
export function parseTyped(text: string, kind: ValueKind): unknown {
  const trimmed = text.trim()
  if (kind === 'string') return text
  if (trimmed === '' || trimmed === 'null') return null
  if (kind === 'date') return parseDate(trimmed)
  if (kind === 'bigint') return parseBigint(trimmed)
  if (kind === 'number') {
    if (!Number.isFinite(Number(trimmed))) throw new Error('This field holds numbers')
    return Number(trimmed)
  }
  if (kind === 'boolean') {
    if (trimmed !== 'true' && trimmed !== 'false') throw new Error('This field holds true or false')
    return trimmed === 'true'
  }
  try {
    return fromEditableJson(trimmed, 'The value')
  } catch {
    return text
  }
}
