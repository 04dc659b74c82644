import type { Fields, Path } from '@coffer/protocol'
import { Layers } from './layer.ts'
import { Layout } from './layout.ts'
import { longHeadBytes } from './long-heads.ts'
import type { Kind, TableRef } from './row.ts'
import { NO_ROWS, type RowSets } from './row-set.ts'
import { NO_NAMES, type StoredRow } from './stored-row.ts'

/** Lists of field names that rows share. Past so many, the table's rows hardly share any. */
const FIELD_LISTS_KEPT = 1000

/** A table as one view sees it. */
export interface TableState {
  readonly table: Table
  readonly rows: Layers
  /** The indexes that its definition declares. */
  readonly declared: Layout
  readonly changedAt: number
}

export const isEmpty = ({ rows }: TableState) => rows.live.size === 0 && rows.dead.size === 0

/** Whether `row.indexed` holds all there is at a path. */
export const covers = ({ table, declared }: TableState, path: Path) =>
  table.spec.resident === true || declared.projection.covers(path)

/** The committed rows of one table: its segments, and over them the commits that have yet to be saved. */
export class Table implements TableRef, TableState {
  readonly kind: string
  readonly workspace: string
  readonly name: string
  readonly spec: Kind
  readonly table = this
  saved: RowSets = { live: NO_ROWS, dead: NO_ROWS }
  rows = new Layers(() => this.saved)
  declared: Layout
  /** The indexes that are kept up. One that is no longer declared stays until the next opening, for older reads. */
  layout: Layout
  /** The last commit that changed it. */
  changedAt = 0
  /** See `longHeadBytes`. */
  longHeadBytes = 0
  /** Its segments were damaged, and it cannot be read until they are rebuilt. */
  isLost = false
  /** The commits since a save began. */
  #later: Layers | undefined
  readonly #fieldLists = new Map<string, readonly string[]>()
  #lastFields = NO_NAMES

  constructor(ref: TableRef, spec: Kind) {
    this.kind = ref.kind
    this.workspace = ref.workspace
    this.name = ref.name
    this.spec = spec
    this.declared = this.layout = this.layoutWith([])
  }

  /** Only records are queried by any field, and so have columns and a count of their fields. */
  get holdsRecords(): boolean {
    return this.kind === 'record'
  }

  /** Whether a large write puts its changes on the disk in parts. */
  get isStaged(): boolean {
    return !this.spec.resident && !this.spec.alwaysListed
  }

  /** The indexes of its kind, and these. */
  layoutWith(indexes: readonly (readonly Path[])[]): Layout {
    return new Layout([...(this.spec.indexes ?? []).map((path) => [path]), ...indexes])
  }

  /** Gives a row the parts of its data that its head holds. */
  describe(row: StoredRow, data: Fields): void {
    row.indexed = this.spec.resident ? data : this.layout.projection.apply(data)
    if (this.holdsRecords) row.fields = this.#fieldsOf(data)
  }

  /** The one way in which committed rows change. */
  apply(before: StoredRow | undefined, after: StoredRow | undefined): void {
    this.longHeadBytes += longHeadBytes(after) - longHeadBytes(before)
    this.rows.apply(before, after)
    this.#later?.apply(before, after)
  }

  /** Gives what ends the save: with the segments that hold all the rows as they are now, or with none if it failed. */
  beginSave(): (saved: RowSets | undefined) => void {
    const later = new Layers(() => this.saved)
    this.#later = later
    return (saved) => {
      this.#later = undefined
      if (!saved) return
      this.saved = saved
      this.rows = later
      this.#fieldLists.clear()
      this.#lastFields = NO_NAMES
    }
  }

  clear(): void {
    this.longHeadBytes = 0
    this.saved = { live: NO_ROWS, dead: NO_ROWS }
    this.rows = new Layers(() => this.saved)
  }

  #fieldsOf(data: Fields): readonly string[] {
    const names = Object.keys(data).filter((name) => data[name] !== undefined)
    const last = this.#lastFields
    if (names.length === last.length && names.every((name, i) => name === last[i])) return last
    const key = JSON.stringify(names)
    if (this.#fieldLists.size > FIELD_LISTS_KEPT) this.#fieldLists.clear()
    if (!this.#fieldLists.has(key)) this.#fieldLists.set(key, names)
    this.#lastFields = this.#fieldLists.get(key)!
    return this.#lastFields
  }
}
