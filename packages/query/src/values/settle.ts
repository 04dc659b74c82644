import { type Fields, isFields, setField, type Value } from '@coffer/protocol'
import { formatDate, QueryDate } from './dates.ts'

/** A value as it leaves a query: the dates that the query worked out become text. */
export function settle(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof QueryDate) return formatDate(value)
  if (Array.isArray(value)) return value.some((element) => typeof element === 'object') ? value.map(settle) : value
  if (!isFields(value)) return value
  let copy: Fields | undefined
  for (const name in value) {
    const settled = settle(value[name]!)
    if (settled === value[name]) continue
    copy ??= { ...value }
    setField(copy, name, settled)
  }
  return copy ?? value
}
