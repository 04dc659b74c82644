import { expectObject, type Fields } from '@coffer/protocol'
import type { ReadContext } from '../calls/context.ts'
import { matchRows } from '../search/match-rows.ts'
import { searchObjects } from '../search/search-objects.ts'

export async function findLabels(context: ReadContext, input: unknown): Promise<Record<string, number>> {
  const { orderBy, skip, limit, ...search } = expectObject(input ?? {}, 'The query')
  const counts = new Map<string, number>()
  for (const { table } of (await matchRows(context, search)).rows)
    counts.set(table.name, (counts.get(table.name) ?? 0) + 1)
  const labels = [...counts].map(([name, count]): Fields => ({ id: name, name, count }))
  const { data } = await searchObjects(context, labels, { orderBy: orderBy ?? 'asc', skip, limit })
  return Object.fromEntries(data.map(({ name, count }) => [name, count]))
}
