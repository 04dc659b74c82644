import {
  expectInteger,
  expectObject,
  type Fields,
  isFields,
  optional,
  type Page,
  type Relationship,
} from '@coffer/protocol'
import { matchRows } from '../../data/queries/find/match-rows.ts'
import { searchObjects } from '../../data/queries/find/search-objects.ts'
import type { ReadContext } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import { linksAt } from './link-table.ts'
import { presentLinks } from './present-links.ts'
import { visibleLinks } from './visible-links.ts'

export async function findRelationships(context: ReadContext, input: unknown): Promise<Page<Relationship>> {
  const { view, access } = context
  const query = expectObject(input ?? {}, 'The query', ['where', 'source', 'target', 'orderBy', 'skip', 'limit'])
  const side = async (name: 'source' | 'target') => {
    const search = optional(expectObject, query[name], name, ['labels', 'where'])
    return search && (await matchRows(context, search)).rows
  }
  const atEnds = linksAt(view, access.workspace, { source: await side('source'), target: await side('target') })
  const rows = isFields(query.where) ? atEnds.filter(mayMeet(query.where)) : atEnds
  const resolved = await view.mapWhenRead(rows, (link) => visibleLinks(context, [link]))
  const links = resolved.flat().map(({ link }) => link)

  if (query.where === undefined && query.orderBy === undefined) {
    const start = optional(expectInteger, query.skip, 'skip') ?? 0
    const page = links.slice(start, start + (optional(expectInteger, query.limit, 'limit') ?? links.length))
    return { data: await presentLinks(context, page), total: links.length }
  }
  const byId = new Map((await presentLinks(context, links)).map((link) => [link.id, link]))
  const flat = [...byId.values()].map((link): Fields => ({ ...link.data, ...link, direction: 'out' }))
  const { data, total } = await searchObjects(context, flat, query)
  return { data: data.map(({ id }) => byId.get(id as string)!), total }
}

/** Spares opening the links that a plain condition on their indexed part rules out. */
function mayMeet(where: Fields): (link: Row) => boolean {
  const fixed = ['type', 'sourceId', 'targetId'].filter((name) => typeof where[name] === 'string')
  return (link) => fixed.every((name) => link.indexed[name] === where[name])
}
