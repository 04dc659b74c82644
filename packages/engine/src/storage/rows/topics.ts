/** What a live query can have read, and a commit can have changed, as strings that the client only compares. */
import { addTo } from '@coffer/protocol'
import type { TableRef } from './row.ts'
import type { StoredChange } from './stored-row.ts'
import { isEmpty, type Table } from './table.ts'

/** Past this many rows, readers and commits name the whole table. */
export const ROWS_NAMED = 200

export const tableTopic = (table: TableRef) => JSON.stringify([table.kind, table.workspace, table.name])

/** Without an id: some rows that are too many to name. */
export const rowTopic = (table: TableRef, id = '') => `${tableTopic(table)}#${id}`

/** Which tables there are. */
export const tablesTopic = (kind: string, workspace?: string) => JSON.stringify([kind, workspace])

/** A row with this id has appeared in some table; without one, too many to name have. */
export const arrivalTopic = (kind: string, workspace: string, id = '') => `${tablesTopic(kind, workspace)}+${id}`

/** For a table of which any row may have changed. */
export const wholeTableTopics = (table: TableRef) => [
  tableTopic(table),
  rowTopic(table),
  arrivalTopic(table.kind, table.workspace),
  tablesTopic(table.kind),
  tablesTopic(table.kind, table.workspace),
]

/** Call it before the changes are applied. */
export function changedTopics(changes: readonly StoredChange[]): string[] {
  const byTable = new Map<Table, StoredChange[]>()
  for (const change of changes) if (!change.resealed) addTo(byTable, change.table, change)
  const topics = new Set<string>()
  for (const [table, own] of byTable) {
    topics.add(tableTopic(table))
    if (isEmpty(table) || own.some((change) => !change.after))
      topics.add(tablesTopic(table.kind)).add(tablesTopic(table.kind, table.workspace))
    for (const id of own.length > ROWS_NAMED ? [undefined] : own.map((change) => change.id))
      topics.add(rowTopic(table, id)).add(arrivalTopic(table.kind, table.workspace, id))
  }
  return [...topics]
}
