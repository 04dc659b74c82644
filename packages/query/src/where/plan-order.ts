import { expectObject, expectOneOf } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import type { SortKey } from '../plan/query.ts'

export const isDescending = (direction: unknown, what: string) =>
  expectOneOf(typeof direction === 'string' ? direction.toLowerCase() : direction, what, ['asc', 'desc']) === 'desc'

/** Reads `{ name: direction, … }`, a list of such objects, or a direction alone, which orders by `__id`. */
export function readOrder(orderBy: unknown): { name: string; descending: boolean }[] {
  if (typeof orderBy === 'string') return [{ name: '__id', descending: isDescending(orderBy, 'orderBy') }]
  return [orderBy ?? []]
    .flat()
    .flatMap((keys) => Object.entries(expectObject(keys, 'orderBy')))
    .map(([name, direction]) => ({ name, descending: isDescending(direction, `orderBy.${name}`) }))
}

export const planOrder = (orderBy: unknown, named: (name: string) => Expression): SortKey[] =>
  readOrder(orderBy).map(({ name, descending }) => ({ value: named(name), descending }))
