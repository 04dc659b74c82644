import { expectObject, expectOneOf } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import type { SortKey } from '../plan/query.ts'

export const isDescending = (direction: unknown, what: string) =>
  expectOneOf(typeof direction === 'string' ? direction.toLowerCase() : direction, what, ['asc', 'desc']) === 'desc'

/** Reads `{ name: direction, … }`, a list of such objects, or a direction alone, which orders by `__id`. */
export function planOrder(orderBy: unknown, named: (name: string) => Expression): SortKey[] {
  if (orderBy === undefined || orderBy === null) return []
  if (typeof orderBy === 'string') return [{ value: named('__id'), descending: isDescending(orderBy, 'orderBy') }]
  return [orderBy].flat().flatMap((keys) =>
    Object.entries(expectObject(keys, 'orderBy')).map(([name, direction]) => ({
      value: named(name),
      descending: isDescending(direction, `orderBy.${name}`),
    })),
  )
}
