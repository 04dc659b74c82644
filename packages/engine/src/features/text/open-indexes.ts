import { recordTable } from '../../data/collections/definition.ts'
import type { ReadContext, Runtime } from '../../kernel/calls/context.ts'
import type { Committed } from '../../kernel/calls/feature.ts'
import { perRuntime } from '../../kernel/calls/per-runtime.ts'
import type { TableRef } from '../../storage/rows/row.ts'
import { analyzedFields } from './analyzed-fields.ts'
import { indexName, isSame, TextIndex } from './text-index.ts'

const USER_INDEXES_KEPT = 32

/** The indexes that have been searched since the database opened, the least recently searched first. */
export const openIndexes = perRuntime(() => new Map<string, TextIndex>())

/** A score tells how many rows of the index hold a word, so a login is ranked among its user's rows alone. */
export function indexFor({ runtime, access }: ReadContext, table: TableRef): TextIndex {
  const indexes = openIndexes(runtime)
  const name = indexName(table) + (access.userId ?? '')
  const index = indexes.get(name) ?? new TextIndex(runtime, table, access.userId)
  indexes.delete(name)
  indexes.set(name, index)
  const surplus = [...indexes.values()].filter((open) => open.ownerId !== undefined).slice(0, -USER_INDEXES_KEPT)
  if (surplus.length > 0) void closeIndexes(runtime, (open) => surplus.includes(open))
  return index
}

export async function closeIndexes(runtime: Runtime, test: (index: TextIndex) => boolean = () => true): Promise<void> {
  const indexes = openIndexes(runtime)
  const closing = [...indexes].filter(([, index]) => test(index))
  for (const [name] of closing) indexes.delete(name)
  await Promise.all(closing.map(([, index]) => index.close()))
}

export function followCommit(runtime: Runtime, { changes, unlisted, scrubbed }: Committed): void {
  // An index keeps the words of retired documents, so only a new one is free of those that were erased.
  if (scrubbed) return void closeIndexes(runtime)
  for (const index of openIndexes(runtime).values()) {
    const ids = changes.flatMap(({ table, id }) => (isSame(table, index.table) ? id : []))
    const version = () => runtime.committed().changedAt(index.table)
    if (unlisted.some((table) => isSame(table, index.table))) index.log.restart(version())
    else if (ids.length > 0) index.log.add(version(), ids)
  }
  for (const { table, id, before } of changes)
    if (table.kind === 'collection' && before) dropIfUnused(runtime, recordTable(table.workspace, id))
}

function dropIfUnused(runtime: Runtime, table: TableRef): void {
  if (analyzedFields(runtime.committed(), table).length > 0) return
  const closed = closeIndexes(runtime, (index) => isSame(index.table, table))
  runtime.background(() => closed.then(() => runtime.sideFiles.remove(indexName(table))), 'removing a full-text index')
}
