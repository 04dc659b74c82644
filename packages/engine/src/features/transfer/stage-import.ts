import { definitionOf } from '../../data/collections/definition.ts'
import { referencesIn } from '../../data/references/reference.ts'
import type { WriteContext } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import { hasFeeds } from '../changes/feature.ts'
import type { ImportRequest } from './import-request.ts'

/** About what a record takes in a draft besides its text. */
const ROW_BYTES = 400
const PART_BYTES = 8 << 20
/** A part may touch every page of a field's index, and write it anew. Then parts grow with what is staged already. */
const PART_SHARE = 1 / 8

/** Gives what to call after each batch, with its rows, so that a large import does not wait in memory for its commit. */
export function importStager(context: WriteContext, request: ImportRequest): (rows: readonly Row[]) => Promise<void> {
  const { runtime, view, access } = context
  const written = new Set<string>()
  let [held, staged] = [0, 0]

  /** Staging checks the references, so none may lead to a record that is further on in the file. */
  const mayReferAhead = () =>
    referencesIn(view, access.workspace).some(
      ({ child, parent }) =>
        written.has(child.name) && (parent.name === child.name || request.format !== 'csv' || !request.label),
    )

  function isIndexed(name: string): boolean {
    const { indexes, unique, fields, references } = definitionOf(view, access.workspace, name)!
    return indexes.length + unique.length > 0 || references !== undefined || fields.some(({ indexed }) => indexed)
  }

  function partBytes(): number {
    // A change feed is told of each record of a write, until they take a quarter of the limit and it overflows.
    if (staged === 0 && hasFeeds(runtime)) return runtime.memoryLimit / 2
    return Math.max(
      Math.min(PART_BYTES, runtime.memoryLimit / 8),
      [...written].some(isIndexed) ? staged * PART_SHARE : 0,
    )
  }

  return async (rows) => {
    for (const { table, size } of rows) {
      written.add(table.name)
      held += ROW_BYTES + size
    }
    if (held < partBytes() || mayReferAhead()) return
    await context.stage()
    staged += held
    held = 0
  }
}
