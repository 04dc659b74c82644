import type { Relationship } from '@coffer/protocol'
import type { Row } from '../store/row.ts'
import type { View } from '../store/view.ts'
import type { LinkData } from './link-table.ts'

export async function presentLinks(view: View, rows: readonly Row[]): Promise<Relationship[]> {
  const bodies = (await view.open(rows)) as LinkData[]
  return rows.map((row, i) => {
    const { type, sourceId, sourceCollection, targetId, targetCollection, data } = bodies[i]!
    return {
      id: row.id,
      type,
      sourceId,
      sourceLabel: sourceCollection,
      targetId,
      targetLabel: targetCollection,
      data,
      version: row.version,
      createdAt: new Date(row.created).toISOString(),
      updatedAt: new Date(row.updated).toISOString(),
    }
  })
}
