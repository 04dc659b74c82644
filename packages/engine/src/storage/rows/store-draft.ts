import { CofferError, encodeValue, type Fields, LIMITS } from '@coffer/protocol'
import { utf8 } from '@coffer/vault'
import { CommittedView } from './committed-view.ts'
import { Layers } from './layer.ts'
import type { Layout } from './layout.ts'
import { longHeadBytes, tooManyLongHeads } from './long-heads.ts'
import { BodyPacker } from './packed-bodies.ts'
import type { Body, Row, TableRef } from './row.ts'
import type { RowSets } from './row-set.ts'
import { slicesOf } from './slices.ts'
import { isLive, NO_FIELDS, type PendingBody, type StoredChange, StoredRow } from './stored-row.ts'
import type { Table, TableState } from './table.ts'
import type { Draft, Put } from './view.ts'

/** Other kinds wrap a record's data, as its history does, and must not refuse what the record took. */
const WRAPPER_ALLOWANCE = { depth: 10, bytes: 3 }

/** The characters of bodies that a draft keeps as they were given. Later ones are packed. */
const UNPACKED_LENGTH = 4 << 20

/** A table with a draft's changes laid over it. */
interface DraftTable extends TableState {
  rows: Layers
  /** Segments that have the changes of earlier parts. `rows` lies over them, and `changes` has only later ones. */
  staged?: { readonly rows: RowSets; readonly longHeadBytes: number }
  declared: Layout
  /** How much the changes add to the table's `longHeadBytes`. */
  longHeadBytes: number
  /** The net change to each row, by id. */
  readonly changes: Map<string, StoredChange>
}

/** The pending changes of one transaction, or of the writes that will share one flush. */
export class StoreDraft extends CommittedView implements Draft {
  /** Every step so far. Its length is a savepoint for `undoTo`. */
  readonly steps: StoredChange[] = []
  scrubs = false
  readonly #tables = new Map<Table, DraftTable>()
  /** Rows that declare indexes, and have yet to take effect. */
  readonly #uncovered = new Set<StoredRow>()
  /** For each of those that has, the indexes that it replaced. */
  readonly #covered = new Map<StoredRow, { table: DraftTable; declared: Layout }>()

  #packer: BodyPacker | undefined
  #unpacked = 0

  /** A live row or a tombstone. */
  any(ref: TableRef, id: string): StoredRow | undefined {
    const table = this.store.find(ref)
    const rows = table && this.stateOf(table).rows
    return rows && (rows.live.get(id) ?? rows.dead.get(id))
  }

  put(ref: TableRef, put: Put): Row {
    const table = this.store.table(ref)
    const text = encodeWithinLimits(put.data, table.holdsRecords)
    const before = this.any(table, put.id)
    const old = isLive(before) ? before : undefined
    const now = Date.now()
    const version = put.version ?? (old ? old.version + 1 : 1)
    const order = old?.order ?? this.store.nextOrder++
    const row = new StoredRow(table, put.id, order, version, put.created ?? old?.created ?? now, put.updated ?? now)
    row.ownerId = put.ownerId
    row.externalId = put.externalId
    row.externalSource = put.externalSource
    row.schemaVersion = put.schemaVersion
    row.size = text.length + (put.bytes?.length ?? 0)
    row.pending = this.#hold(table, put.data, text, put.bytes)
    table.describe(row, put.data)
    const longer = longHeadBytes(row) - longHeadBytes(before)
    const limit = this.store.budgets.longHeads
    if (longer > 0 && table.longHeadBytes + this.#own(table).longHeadBytes + longer > limit)
      throw tooManyLongHeads(table.name, limit)
    if (table.spec.declares) this.#uncovered.add(row)
    this.#step(table, put.id, before, row)
    return row
  }

  bury({ table, id }: Row): void {
    const before = this.any(table, id)
    if (!isLive(before)) return
    const tombstone = new StoredRow(before.table, id, before.order, before.version + 1, before.created, Date.now())
    tombstone.ownerId = before.ownerId
    tombstone.deleted = true
    tombstone.pending = { data: NO_FIELDS, text: '{}' }
    this.#step(before.table, id, before, tombstone)
  }

  drop({ table, id }: Row): void {
    const before = this.any(table, id)
    if (before) this.#step(before.table, id, before, undefined)
  }

  reseal(row: Row, { data, bytes }: Body): void {
    const before = this.any(row.table, row.id)
    if (before !== row || before.pending) return
    const copy = before.copy()
    copy.pending = this.#hold(before.table, data, encodeValue(data), bytes)
    this.#step(before.table, row.id, before, copy, true)
  }

  get isCovered(): boolean {
    return this.#uncovered.size === 0
  }

  async cover(): Promise<void> {
    for (const row of this.#uncovered) {
      const { table, layout } = this.store.declaredBy(row)
      if (!table.layout.includes(layout)) await this.#widen(table, layout)
      const own = this.#own(table)
      this.#covered.set(row, { table: own, declared: own.declared })
      own.declared = layout
      this.#uncovered.delete(row)
    }
  }

  changes(): StoredChange[] {
    const changes: StoredChange[] = []
    for (const table of this.#tables.values()) for (const change of table.changes.values()) changes.push(change)
    return changes
  }

  scrub(): void {
    this.scrubs = true
  }

  undoTo(savepoint: number): void {
    for (const { table, id, before, after } of this.steps.splice(savepoint).reverse()) {
      this.#change({ table, id, before: after, after: before, resealed: false })
      if (!after || this.#uncovered.delete(after)) continue
      const replaced = this.#covered.get(after)
      if (replaced) replaced.table.declared = replaced.declared
    }
  }

  /** For `StagedParts`, once the changes are sealed. They can then no longer be undone, except by `clear`. */
  async putAway(write: (table: Table, below: RowSets, changes: Layers) => Promise<RowSets>): Promise<void> {
    for (const own of this.#tables.values()) {
      if (!own.table.isStaged || own.changes.size === 0) continue
      const rows = await write(own.table, own.staged?.rows ?? own.table.saved, own.rows)
      own.staged = { rows, longHeadBytes: own.longHeadBytes }
      own.rows = new Layers(() => rows)
      own.changes.clear()
    }
    this.steps.length = 0
  }

  /** At the commit, gives each table the segments that were put away for it. Gives those tables. */
  handOver(commit: number): Table[] {
    return [...this.#tables.values()].flatMap(({ table, staged }) => {
      if (!staged) return []
      table.saved = staged.rows
      table.rows = new Layers(() => table.saved)
      table.longHeadBytes += staged.longHeadBytes
      table.changedAt = commit
      return table
    })
  }

  clear(): void {
    this.steps.length = 0
    for (const kept of [this.#tables, this.#uncovered, this.#covered]) kept.clear()
  }

  protected override stateOf(table: Table): TableState {
    const committed = super.stateOf(table)
    return this.#tables.get(table) ?? committed
  }

  #hold(table: Table, data: Fields, text: string, bytes: Uint8Array | undefined): PendingBody {
    this.#unpacked += text.length
    if (this.#unpacked <= UNPACKED_LENGTH || bytes || table.spec.resident) return { data, text, bytes }
    this.#packer ??= new BodyPacker()
    return this.#packer.pack(text)
  }

  #own(table: Table): DraftTable {
    let own = this.#tables.get(table)
    if (!own) {
      const { declared, changedAt } = table
      own = { table, declared, changedAt, longHeadBytes: 0, rows: new Layers(() => table.rows), changes: new Map() }
      this.#tables.set(table, own)
    }
    return own
  }

  /** Each row that a step has written or replaced is widened too, since an undo may bring any of them back. */
  async #widen(table: Table, layout: Layout): Promise<void> {
    if (this.#tables.get(table)?.staged) throw new Error('A table cannot gain an index once its changes are staged')
    const rows = this.steps.flatMap((step) => (step.table === table ? [step.before, step.after] : [])).filter(isLive)
    const { projection } = table.layout.with(layout)
    await this.store.keeper.widen(table, layout)
    for (const slice of slicesOf(new Set(rows))) {
      const bodies = await this.store.bodies.openInPassing(slice)
      for (const [i, row] of slice.entries()) row.indexed = projection.apply(bodies[i] ?? row.indexed)
    }
  }

  #step(table: Table, id: string, before: StoredRow | undefined, after: StoredRow | undefined, resealed = false): void {
    const step = { table, id, before, after, resealed }
    this.steps.push(step)
    this.#change(step)
  }

  /** A row's first step serves as its net change too. */
  #change(step: StoredChange): void {
    const { table, id, before, after } = step
    const own = this.#own(table)
    const { rows, changes } = own
    own.longHeadBytes += longHeadBytes(after) - longHeadBytes(before)
    rows.apply(before, after)
    const earlier = changes.get(id)
    if (!earlier) changes.set(id, step)
    else if (earlier.before === after) changes.delete(id)
    else changes.set(id, { ...earlier, after, resealed: false })
  }
}

function encodeWithinLimits(data: Fields, isRecord: boolean): string {
  const text = encodeValue(data, LIMITS.recordDepth - 1 + (isRecord ? 0 : WRAPPER_ALLOWANCE.depth))
  const limit = LIMITS.recordBytes * (isRecord ? 1 : WRAPPER_ALLOWANCE.bytes)
  if (text.length * 3 > limit && (text.length > limit * 2 || sizeOf(text) > limit))
    throw new CofferError('LIMIT_EXCEEDED', `it is larger than ${limit >> 20} MB. Store large files as attachments.`, {
      limit,
    })
  return text
}

/** Bytes count as themselves, not as the base64 that holds them after the tab. */
function sizeOf(text: string): number {
  const tab = text.indexOf('\t')
  return tab < 0 ? utf8(text).length : utf8(text.slice(0, tab)).length + (text.length - tab) * 0.75
}
