import { pause } from '../pause.ts'
import { damagedEntry } from '../rows/bodies.ts'
import type { Layer, Layers } from '../rows/layer.ts'
import type { Layout } from '../rows/layout.ts'
import { longHeadBytes, tooManyLongHeads } from '../rows/long-heads.ts'
import { NO_ROWS, type RowSet, type RowSets, SIDES } from '../rows/row-set.ts'
import { slicesOf } from '../rows/slices.ts'
import { sortedNumbers } from '../rows/sorted-leaves.ts'
import type { Store } from '../rows/store.ts'
import type { StoredRow } from '../rows/stored-row.ts'
import type { Table } from '../rows/table.ts'
import { whenRead } from '../rows/unread-pages.ts'
import { encodeHeads } from './head-pages.ts'
import { type Manifest, ownerOf, type Reach, type SavedTable, SEGMENTS_VERSION } from './manifest.ts'
import type { PageWriter } from './pages.ts'
import { Segment } from './segment.ts'
import { type SegmentTarget, writeSegment } from './write-segment.ts'

/** Configuration up to this size is kept in the manifest, and so is always in memory. */
const INLINE = { rows: 256, bytes: 256 * 1024 }
/** About what a head takes in memory, with its entries in the indexes. */
export const HEAD_BYTES = 400

/**
 * Brings the segments of every table up to its committed rows, and makes them the table's. Commits go on
 * meanwhile, unless a table has gained an index. Without a `reach`, the file still opens as it did before.
 */
export async function saveTables(store: Store, writer: PageWriter, reach: Reach | undefined): Promise<void> {
  const { pages } = writer
  const { nextOrder } = store
  const saves = store.tables().map((table) => beginSave(store, table, writer))
  const start = pages.file.bytes
  try {
    await pages.file.appending(async () => {
      for (const save of saves) await save.write()
      await pages.file.pad(writer.owed)
      if (!reach) return
      const tables = saves.flatMap(({ saved }) => (saved.live || saved.dead || saved.indexes.length > 0 ? saved : []))
      const text = JSON.stringify({ version: SEGMENTS_VERSION, reach, nextOrder, tables } satisfies Manifest)
      await pages.file.publish(await pages.file.appendLast(text, start))
    })
  } catch (error) {
    for (const save of saves) save.abandon()
    throw error
  }
  for (const save of saves) save.finish()
}

/** Segments with a layer's changes, in pages that no manifest names. Those below must be in the writer's file. */
export function writeApart(store: Store, writer: PageWriter, table: Table, below: RowSets, changes: Layers) {
  const { file } = writer.pages
  return file.appending(async (): Promise<RowSets> => {
    const segments = { ...below }
    for (const side of SIDES) {
      const { added, hidden } = changes[side]
      if (added.size + hidden.size === 0) continue
      const old = below[side] instanceof Segment ? below[side] : undefined
      const own = { added: await inOrder([...added.values()]), removed: await inOrder([...hidden.values()]) }
      const target = { writer, owner: ownerOf(store, table, side), bodies: store.bodies }
      segments[side] = (await writeSegment(old, own, target)) ?? NO_ROWS
    }
    await file.pad(writer.owed)
    return segments
  })
}

function isInline({ spec, saved, rows }: Table): boolean {
  if (!spec.resident || saved.live !== NO_ROWS || saved.dead !== NO_ROWS) return false
  if (rows.live.size + rows.dead.size > INLINE.rows) return false
  return rows.live.all().reduce((bytes, row) => bytes + row.size, 0) <= INLINE.bytes
}

/** Takes what it needs of the table at once, so that all tables are saved as of one commit. */
function beginSave(store: Store, table: Table, writer: PageWriter) {
  const { kind, workspace, name, layout, changedAt, rows } = table
  const resident = table.spec.resident === true
  const saved: SavedTable = {
    ref: [kind, workspace, name],
    resident,
    indexes: layout.toJSON(),
    changedAt,
    longHeadBytes: table.longHeadBytes,
  }
  if (isInline(table)) {
    for (const side of SIDES) if (rows[side].size > 0) saved[side] = encodeHeads(rows[side].all())
    return { saved, async write() {}, abandon() {}, finish() {} }
  }

  const end = table.beginSave()
  const segments: Record<keyof RowSets, RowSet> = { ...table.saved }
  const sides = SIDES.map((side) => ({
    side,
    added: [...rows[side].added.values()],
    removed: [...rows[side].hidden.values()],
  }))
  return {
    saved,
    async write() {
      for (const { side, added, removed } of sides) {
        const old = segments[side] instanceof Segment ? segments[side] : undefined
        const target = { writer, owner: ownerOf(store, table, side), bodies: store.bodies }
        const isKept = old?.pages === writer.pages && added.length + removed.length === 0 && layout.includes(old.layout)
        let segment = old
        if (old && !old.layout.includes(target.owner.layout)) {
          segment = await writeWidened(rows.live, target, store)
          saved.longHeadBytes = table.longHeadBytes
        } else if (!isKept)
          segment = await writeSegment(old, { added: await inOrder(added), removed: await inOrder(removed) }, target)
        segments[side] = segment ?? NO_ROWS
        saved[side] = segment?.parts
      }
    },
    abandon: () => end(undefined),
    finish: () => end(segments),
  }
}

/** New rows are in order already, and others are sorted as numbers, which calls no function. */
async function inOrder(rows: StoredRow[]): Promise<StoredRow[]> {
  if (rows.every((row, i) => i === 0 || rows[i - 1]!.order < row.order)) return rows
  const byOrder = new Map<number, StoredRow>()
  for (const row of rows) byOrder.set(row.order, row)
  await pause()
  return sortedNumbers(byOrder.keys()).map((order) => byOrder.get(order)!)
}

/** Writes all rows anew, with the paths of a wider layout taken from their bodies, as many at a time as may be unsaved. */
async function writeWidened(rows: Layer, target: SegmentTarget, store: Store): Promise<Segment | undefined> {
  const most = store.budgets.unsaved / HEAD_BYTES
  let segment: Segment | undefined
  let added: StoredRow[] = []
  for (let after = 0, isLast = false; !isLast; ) {
    const next = await whenRead(() => rows.after(after, 1024))
    await widenRows(next, target.owner.layout, store)
    added.push(...next)
    after = next.at(-1)?.order ?? after
    isLast = next.length === 0
    if (added.length < most && !isLast) continue
    segment = await writeSegment(segment, { added, removed: [] }, target)
    added = []
  }
  return segment
}

export async function widenRows(
  rows: Iterable<StoredRow>,
  { projection }: Layout,
  { bodies, budgets, isOpen }: Store,
): Promise<void> {
  for (const slice of slicesOf(rows)) {
    for (const [i, data] of (await bodies.openInPassing(slice)).entries()) {
      const row = slice[i]!
      const { table } = row
      table.longHeadBytes -= longHeadBytes(row)
      if (data) row.indexed = projection.apply(data)
      table.longHeadBytes += longHeadBytes(row)
      // What is stored already opens, whatever the limit.
      if (isOpen && longHeadBytes(row) > 0 && table.longHeadBytes > budgets.longHeads)
        throw tooManyLongHeads(table.name, budgets.longHeads)
      // One that no commit vouches for is never read, and must not keep the rest from opening.
      if (!data && row.nonce !== '') throw damagedEntry(row.seq)
    }
    await pause()
  }
}
