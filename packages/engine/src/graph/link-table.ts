import type { Fields } from '@coffer/protocol'
import { type Kind, type Row, tableOf } from '../store/row.ts'
import type { View } from '../store/view.ts'

/** The indexed part of a link, so that the graph is walked without opening a body. */
export type Ends = {
  type: string
  sourceId: string
  sourceCollection: string
  targetId: string
  targetCollection: string
}

/** What a link row stores. */
export type LinkData = Ends & { data: Fields }

export type Direction = 'out' | 'in' | 'both'

export const LINK: Kind = {
  name: 'link',
  indexes: [['type'], ['sourceId'], ['sourceCollection'], ['targetId'], ['targetCollection']],
}

export const DEFAULT_LINK_TYPE = 'RUSHDB_DEFAULT_RELATION'

export const linkTable = (workspace: string) => tableOf(LINK.name, workspace)

export const endsOf = (link: Row) => link.indexed as Ends

/** The links that have one of these records at the given end, oldest first. It knows nothing of access. */
export function linksAt(view: View, workspace: string, end: 'source' | 'target', records: readonly Row[]): Row[] {
  if (records.length === 0) return []
  const id = `${end}Id` as const
  const collection = `${end}Collection` as const
  const wanted = new Set(records.map((record) => recordKey(record.table.name, record.id)))
  const keys = [...new Set(records.map((record) => record.id))]
  return view
    .lookup(linkTable(workspace), [{ path: [id], keys }])
    .rows.filter((link) => wanted.has(recordKey(endsOf(link)[collection], endsOf(link)[id])))
}

/** The links that leave, reach or touch these records, oldest first. */
export function linksOf(view: View, workspace: string, records: readonly Row[], direction: Direction): Row[] {
  if (direction !== 'both') return linksAt(view, workspace, direction === 'out' ? 'source' : 'target', records)
  const touching = new Set([
    ...linksAt(view, workspace, 'source', records),
    ...linksAt(view, workspace, 'target', records),
  ])
  return [...touching].sort((a, b) => a.order - b.order)
}

/** The length keeps any two pairs apart, whatever characters they hold. */
export const recordKey = (collection: string, id: string) => `${collection.length}:${collection}${id}`
