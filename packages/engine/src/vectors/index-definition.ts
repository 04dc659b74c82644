import { CofferError, type SimilarityFunction, type VectorIndexKind, type VectorSource } from '@coffer/protocol'
import type { Access, Permission } from '../access/access.ts'
import type { ReadContext } from '../calls/context.ts'
import { type Kind, type Row, type TableRef, tableOf } from '../store/row.ts'
import type { View } from '../store/view.ts'

export const INDEX_KIND: Kind = { name: 'vector-index', resident: true, promoted: {} }

/** The data of a `vector-index` row. Part of the stored format. */
export type StoredIndex = {
  label: string
  propertyName: string
  sourceType: VectorSource
  similarityFunction: SimilarityFunction
  dimensions: number
  kind: VectorIndexKind
  modelKey: string
}

export interface IndexDefinition extends Readonly<StoredIndex> {
  readonly id: string
  readonly workspace: string
  readonly row: Row
}

export const indexTable = (workspace: string): TableRef => tableOf(INDEX_KIND.name, workspace)

export const indexFromRow = (row: Row): IndexDefinition => ({
  ...(row.indexed as StoredIndex),
  id: row.id,
  workspace: row.table.workspace,
  row,
})

export const indexesIn = (view: View, workspace: string): IndexDefinition[] =>
  view.rows(indexTable(workspace)).map(indexFromRow)

export const pathOf = (index: Pick<StoredIndex, 'propertyName'>) => index.propertyName.split('.')

export const nameOf = (index: Pick<StoredIndex, 'label' | 'propertyName'>) => `${index.label}.${index.propertyName}`

/** A vector tells much of the text it was made from, so it is as hidden as its field. */
export function requireIndexAccess(
  access: Access,
  permission: Permission,
  index: Pick<StoredIndex, 'label' | 'propertyName'>,
): void {
  access.require(permission, index.label)
  access.requireVisible(index.label, pathOf(index))
}

export function requireIndex({ view, access }: ReadContext, id: string): IndexDefinition {
  const row = view.get(indexTable(access.workspace), id)
  if (!row) throw new CofferError('NOT_FOUND', `No vector index has the id ${JSON.stringify(id)}`, { id })
  return indexFromRow(row)
}
