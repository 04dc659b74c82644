import type { SimilarityFunction } from '@coffer/protocol'
import type { ReadContext } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import { slicesOf } from '../../storage/rows/slices.ts'
import { indexesIn, isMasked } from './index-definition.ts'
import { vectorOf, vectorTable } from './vector-rows.ts'

export interface RecordVector {
  recordId: string
  propertyName: string
  similarityFunction: SimilarityFunction
  vector: number[]
}

/** The vectors of records that the caller may read, but for those of fields that are hidden from it. */
export async function vectorsOf({ view, access }: ReadContext, records: readonly Row[]): Promise<RecordVector[]> {
  const found: RecordVector[] = []
  for (const index of indexesIn(view, access.workspace)) {
    if (isMasked(access, index)) continue
    const { label, propertyName, similarityFunction } = index
    const ids = records.flatMap(({ table, id }) => (table.name === label ? id : []))
    const rows = await view.getAll(vectorTable(index), ids)
    for (const slice of slicesOf(rows))
      for (const [i, body] of (await view.openBodies(slice)).entries())
        found.push({ recordId: slice[i]!.id, propertyName, similarityFunction, vector: Array.from(vectorOf(body)) })
  }
  return found
}
