import { expectInteger, expectObject, type Fields, optional, type Page, type Relationship } from '@coffer/protocol'
import type { ReadContext } from '../calls/context.ts'
import { matchRows } from '../search/match-rows.ts'
import { searchObjects } from '../search/search-objects.ts'
import type { Row } from '../store/row.ts'
import { linksAt, linkTable } from './link-table.ts'
import { presentLinks } from './present-links.ts'
import { visibleLinks } from './visible-links.ts'

export async function findRelationships(context: ReadContext, input: unknown): Promise<Page<Relationship>> {
  const { view, access } = context
  const query = expectObject(input ?? {}, 'The query', ['where', 'source', 'target', 'orderBy', 'skip', 'limit'])
  const side = async (name: 'source' | 'target') => {
    const search = optional(expectObject, query[name], name, ['labels', 'where'])
    return search && linksAt(view, access.workspace, name, (await matchRows(context, search)).rows)
  }
  const [fromSources, toTargets] = [await side('source'), await side('target')]
  let rows: readonly Row[] = fromSources ?? toTargets ?? view.rows(linkTable(access.workspace))
  if (fromSources && toTargets) {
    const reaching = new Set(toTargets)
    rows = rows.filter((row) => reaching.has(row))
  }
  const links = visibleLinks(context, rows).map(({ link }) => link)

  if (query.where === undefined && query.orderBy === undefined) {
    const start = optional(expectInteger, query.skip, 'skip') ?? 0
    const page = links.slice(start, start + (optional(expectInteger, query.limit, 'limit') ?? links.length))
    return { data: await presentLinks(view, page), total: links.length }
  }
  const byId = new Map((await presentLinks(view, links)).map((link) => [link.id, link]))
  const flat = [...byId.values()].map((link): Fields => ({ ...link.data, ...link, direction: 'out' }))
  const { data, total } = await searchObjects(context, flat, query)
  return { data: data.map(({ id }) => byId.get(id as string)!), total }
}
