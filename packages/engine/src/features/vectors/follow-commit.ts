import type { Runtime } from '../../kernel/calls/context.ts'
import type { Committed } from '../../kernel/calls/feature.ts'
import type { Change } from '../../storage/rows/row.ts'
import { startBackfill } from './backfill.ts'
import { INDEX_KIND, type IndexRef, indexFromRow, indexTable, keyOf } from './index-definition.ts'
import { CODED_FROM } from './loaded-index.ts'
import { removePages } from './paged-codes.ts'
import { removeSavedIndex } from './saved-index.ts'
import { VECTOR_KIND, vectorTable } from './vector-rows.ts'
import { fitsInMemory, hasRoomFor, loadIndex, makeRoom, unloadIndex, vectorState } from './vector-state.ts'

/** Keeps codes, the cache and backfills in step with what was committed. */
export function followCommit(runtime: Runtime, commit: Committed): void {
  const { cache, loaded, backfills } = vectorState(runtime)
  const touched = new Map<string, { ref: IndexRef; changes: Change[] }>()
  if (commit.scrubbed) {
    // Centroids and the origin are means of vectors, erased ones among them: only an index built anew is free of those.
    cache.clear()
    for (const [key, { index }] of loaded) {
      touched.set(key, { ref: index, changes: [] })
      unloadIndex(runtime, key)
    }
  }
  for (const change of commit.changes) {
    const { kind, workspace, name } = change.table
    if (kind === VECTOR_KIND.name) {
      const ref = { workspace, id: name }
      if (change.before) cache.forget(change.before.seq)
      if (!touched.has(keyOf(ref))) touched.set(keyOf(ref), { ref, changes: [] })
      touched.get(keyOf(ref))!.changes.push(change)
    }
    if (change.resealed) continue
    if (kind === INDEX_KIND.name) followDefinition(runtime, change)
    if (kind === 'record' && backfills.size > 0) for (const backfill of backfills.values()) backfill.notice(change)
  }
  for (const table of commit.unlisted)
    if (table.kind === 'record') for (const backfill of backfills.values()) backfill.noticeAll(table)
  for (const [key, { ref, changes }] of touched) {
    try {
      followVectors(runtime, ref, changes, commit)
    } catch (error) {
      // Out of memory, most likely. The commit stands, and the next search loads the index again.
      unloadIndex(runtime, key)
      runtime.report('updating a vector index', error)
    }
  }
}

/**
 * An index that is not in memory stays so until it is searched, with two exceptions where there is room: when the commit
 * brings most of its vectors, and when it removes some, so that the saved files do not keep their codes.
 */
function followVectors(runtime: Runtime, ref: IndexRef, changes: readonly Change[], commit: Committed): void {
  const view = runtime.committed()
  const size = view.count(vectorTable(ref))
  const known = vectorState(runtime).loaded.get(keyOf(ref))
  if (known) {
    if (fitsInMemory(runtime, known.index, size)) known.apply(changes, commit)
    else void unloadIndex(runtime, keyOf(ref))
    makeRoom(runtime)
    return
  }
  const definition = view.get(indexTable(ref.workspace), ref.id)
  const removes = commit.scrubbed || changes.some(({ before }) => before)
  if (!definition || size < CODED_FROM) {
    if (removes) removeFiles(runtime, ref)
    return
  }
  const index = indexFromRow(definition)
  const written = changes.filter(({ after }) => after).length
  const isMost = written >= CODED_FROM && size - written < CODED_FROM
  if (!(isMost || removes) || !hasRoomFor(runtime, index, size)) return
  const loading = loadIndex(runtime, index)
  if (isMost) loading.seed(view.rows(vectorTable(ref)), changes, commit)
}

function removeFiles(runtime: Runtime, ref: IndexRef, after?: Promise<void>): void {
  runtime.background(async () => {
    await after
    await removeSavedIndex(runtime.sideFiles, ref)
    await removePages(runtime.sideFiles, ref)
  }, 'removing the files of a vector index')
}

function followDefinition(runtime: Runtime, { table, id, before, after }: Change): void {
  const ref = { workspace: table.workspace, id }
  if (before) {
    const { backfills } = vectorState(runtime)
    backfills.get(keyOf(ref))?.stop()
    backfills.delete(keyOf(ref))
    removeFiles(runtime, ref, unloadIndex(runtime, keyOf(ref)))
  }
  if (after && !after.deleted) startBackfill(runtime, indexFromRow(after))
}
