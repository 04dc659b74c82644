import type { Column } from '../grid/columns.ts'
import { splitList } from '../ui/form-values.ts'
import { parseTyped } from '../values/parse-typed.ts'
import type { Row, ValueKind } from '../values/value-kind.ts'

export const OPERATORS = {
  $eq: 'is',
  $ne: 'is not',
  $gt: '>',
  $gte: '≥',
  $lt: '<',
  $lte: '≤',
  $contains: 'contains',
  $startsWith: 'starts with',
  $in: 'is one of',
  present: 'has a value',
  absent: 'is null',
}

export interface Filter {
  key: number
  field: string
  operator: keyof typeof OPERATORS
  text: string
}

export const takesValue = ({ operator }: Filter) => operator !== 'present' && operator !== 'absent'

function conditionOf(filter: Filter, kind: ValueKind): Row {
  const { operator, text } = filter
  if (!takesValue(filter)) return { $exists: operator === 'present' }
  if (operator === '$contains' || operator === '$startsWith') return { [operator]: text }
  return {
    [operator]: operator === '$in' ? splitList(text).map((part) => parseTyped(part, kind)) : parseTyped(text, kind),
  }
}

/** The where object for the filters that are filled in, and for words sought in any of the analyzed fields. */
export function whereOf(
  filters: readonly Filter[],
  columns: readonly Column[],
  search: string,
  analyzed: readonly string[],
): Row | undefined {
  const conditions: Row[] = filters
    .filter((filter) => filter.field !== '' && (filter.text !== '' || !takesValue(filter)))
    .map((filter) => ({
      [filter.field]: conditionOf(filter, columns.find(({ name }) => name === filter.field)?.kind ?? 'null'),
    }))
  const words = search.match(/[\p{L}\p{N}]+/gu)
  if (words) {
    const $match = words.map((word) => `${word}*`).join(' ')
    const matches = analyzed.map((field) => ({ [field]: { $match } }))
    conditions.push(matches.length === 1 ? matches[0]! : { $or: matches })
  }
  return conditions.length > 1 ? { $and: conditions } : conditions[0]
}
