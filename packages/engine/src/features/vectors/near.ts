import { invalid } from '@coffer/protocol'
import type { nearSearch } from '../../data/queries/sql/near.ts'
import { findNearest } from './find-nearest.ts'
import { indexesIn, requireIndex, requireIndexAccess } from './index-definition.ts'
import { indexFor, parseSearch } from './parse-search.ts'
import { embedQuery, filterRecords, vectorsAmong } from './search-vectors.ts'
import { vectorTable } from './vector-rows.ts'
import { awaitLoaded } from './vector-state.ts'

/** SQL's `field NEAR value`, which chooses its index and ranks as `ai.search` does. */
export const prepareNear: Parameters<typeof nearSearch.supply>[0] = async (
  call,
  { collection, field, subject },
  enter,
) => {
  const isText = typeof subject === 'string'
  if (!isText && !Array.isArray(subject)) throw invalid('NEAR needs text, or a vector as a list of numbers')
  const search = parseSearch({ label: collection, propertyName: field, [isText ? 'query' : 'queryVector']: subject })
  const { index, size } = await call.read((context) => {
    const { view, access } = enter(context)
    requireIndexAccess(access, 'read:records', search.choice)
    const index = indexFor(indexesIn(view, access.workspace), search)
    return { index, size: view.count(vectorTable(index)) }
  })
  const [query, loaded] = await Promise.all([
    isText ? embedQuery(call, index, subject) : search.queryVector!,
    awaitLoaded(call, index, size),
  ])
  return async (context, filtered, count) => {
    const { view } = context
    requireIndex(context, index.id, 'read:records')
    const records = filtered ?? (await filterRecords(context, index, undefined))
    const vectors = vectorTable(index)
    const among = await vectorsAmong(context, index, records, call.inTransaction)
    const { hits } = await findNearest(context, index, query, { count: Math.min(count, view.count(vectors)), among })
    loaded?.tend()
    return hits
  }
}
