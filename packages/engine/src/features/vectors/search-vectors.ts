import { CofferError, type VectorSearchResult } from '@coffer/protocol'
import { matchRows } from '../../data/queries/find/match-rows.ts'
import { presentRecords } from '../../data/records/present-records.ts'
import type { Call, ReadContext } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import { recordsOf } from './embedded-text.ts'
import { embed, embedderOf, requireEmbedder } from './embedders.ts'
import { findNearest, type Hit } from './find-nearest.ts'
import { FUSED_NEIGHBOURS, fuse, rankByText } from './fuse-text.ts'
import { type IndexDefinition, indexesIn, keyOf, nameOf, requireIndex, requireIndexAccess } from './index-definition.ts'
import { indexFor, parseSearch, type VectorSearch } from './parse-search.ts'
import { vectorTable } from './vector-rows.ts'
import { awaitLoaded, vectorState } from './vector-state.ts'

/** Two reads, because embedding the query and loading the index must not hold up commits. */
export async function searchVectors(call: Call, input: unknown): Promise<VectorSearchResult> {
  const search = parseSearch(input)
  const { index, size } = await call.read(({ view, access }) => {
    requireIndexAccess(access, 'read:records', search.choice)
    const index = indexFor(indexesIn(view, access.workspace), search)
    return { index, size: view.count(vectorTable(index)) }
  })
  const [query, loaded] = await Promise.all([
    search.query === undefined ? search.queryVector : embedQuery(call, index, search.query),
    awaitLoaded(call, index, size),
  ])
  const result = await call.read(async (context) => {
    requireIndex(context, index.id, 'read:records')
    const vector = query ?? (await vectorOfRecord(context, index, search.similarTo!))
    return rank(context, index, search, vector, call.inTransaction)
  })
  loaded?.tend()
  return result
}

export async function embedQuery(call: Call, index: IndexDefinition, text: string): Promise<Float32Array> {
  const client = requireEmbedder(embedderOf(call.client) ? [call.client] : call.runtime.clients(), index)
  const [vector] = await embed(client, index, [text], 'query', call.signal)
  vectorState(call.runtime).backfills.get(keyOf(index))?.resume()
  return vector!
}

async function vectorOfRecord({ view, access, runtime }: ReadContext, index: IndexDefinition, id: string) {
  const row = view.get(vectorTable(index), id)
  if (!row || !access.reaches(row))
    throw new CofferError(
      'NOT_FOUND',
      `No record with the id ${JSON.stringify(id)} has a vector for ${nameOf(index)}`,
      { id },
    )
  return (await vectorState(runtime).cache.map(view, [row], (vector) => vector.slice()))[0]!
}

async function rank(
  context: ReadContext,
  index: IndexDefinition,
  search: VectorSearch,
  query: Float32Array,
  inTransaction: boolean,
) {
  const { view } = context
  const { skip, limit, text, similarTo } = search
  const vectors = vectorTable(index)
  const records = await filterRecords(context, index, search.where)
  const among = await vectorsAmong(context, index, records, inTransaction)
  const isOther = ({ id }: Hit | Row) => id !== similarTo
  const itself = similarTo !== undefined && !(among?.every(isOther) ?? false) ? 1 : 0
  let total = (among?.length ?? view.count(vectors)) - itself

  const count = Math.max(skip + limit, text === undefined ? 0 : FUSED_NEIGHBOURS) + itself
  const nearest = await findNearest(context, index, query, { count, among, exact: search.exact, probes: search.probes })
  let hits = nearest.hits.filter(isOther)
  if (text !== undefined) {
    const allowed = records && new Set(records.map((record) => record.id))
    const matches = (await rankByText(context, index, text)).filter(
      (hit) => isOther(hit) && (allowed?.has(hit.id) ?? true),
    )
    total += (await view.mapWhenRead(matches, ({ id }) => view.get(vectors, id))).filter((row) => !row).length
    hits = fuse([hits, matches])
  }
  const data = await present(context, index, hits.slice(skip, skip + limit), search.orderBy)
  return { data, total, ...(search.explain && { plan: nearest.plan }) }
}

/** Nothing if every record may be found. */
export async function filterRecords(
  context: ReadContext,
  index: IndexDefinition,
  where: unknown,
): Promise<readonly Row[] | undefined> {
  if (where === undefined && context.access.userId === undefined) return undefined
  return (await matchRows(context, { labels: [index.label], where })).rows
}

/** The `among` of `findNearest`. A loaded index has the rows at hand, unless the view differs from the last commit. */
export async function vectorsAmong(
  { view, runtime }: ReadContext,
  index: IndexDefinition,
  records: readonly Row[] | undefined,
  inTransaction: boolean,
): Promise<readonly Row[] | undefined> {
  const table = vectorTable(index)
  if (!records) return inTransaction ? view.rows(table) : undefined
  const ids = records.map(({ id }) => id)
  const { coded, version } = vectorState(runtime).loaded.get(keyOf(index)) ?? {}
  if (!coded || inTransaction || version !== view.changedAt(table)) return view.getAll(table, ids)
  return ids.flatMap((id) => coded.rowOf(id) ?? [])
}

async function present(context: ReadContext, index: IndexDefinition, hits: readonly Hit[], orderBy: unknown) {
  const scores = new Map(hits.map(({ id, score }) => [id, score]))
  const ids = [...scores.keys()]
  const rows =
    orderBy === undefined
      ? await context.view.getAll(recordsOf(index), ids)
      : (await matchRows(context, { labels: [index.label], where: { $id: { $in: ids } }, orderBy })).rows
  return (await presentRecords(context, rows)).map((record) => ({ ...record, __score: scores.get(record.__id)! }))
}
