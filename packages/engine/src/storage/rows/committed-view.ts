import type { Fields, Path } from '@coffer/protocol'
import { pause } from '../pause.ts'
import { chooseIndex, ordersOf, withoutRepeats } from './choose-index.ts'
import { planWalk } from './index-walk.ts'
import type { Pin } from './pins.ts'
import type { Body, Kind, Row, TableRef } from './row.ts'
import { slicesOf } from './slices.ts'
import type { Store } from './store.ts'
import type { StoredRow } from './stored-row.ts'
import { covers, isEmpty, type Table, type TableState } from './table.ts'
import { TableReader } from './table-reader.ts'
import { arrivalTopic, ROWS_NAMED, rowTopic, tablesTopic, tableTopic } from './topics.ts'
import { findTogether, mapTogether, mapWhenRead, whenRead } from './unread-pages.ts'
import type { Candidates, Hint, View } from './view.ts'

const HEADS_AT_ONCE = 1024

/** A pinned version, or else the last commit. Given `reads`, it notes there the topic of all that it is asked. */
export class CommittedView implements View {
  protected readonly store: Store
  readonly #pin: Pin | undefined
  readonly #reads: Set<string> | undefined

  constructor(store: Store, pin?: Pin, reads?: Set<string>) {
    this.store = store
    this.#pin = pin
    this.#reads = reads
  }

  get kinds(): readonly Kind[] {
    return this.store.kinds
  }

  tables(kind: string | undefined, workspace?: string): TableRef[] {
    if (this.#reads)
      for (const name of kind === undefined ? this.kinds.map((one) => one.name) : [kind])
        this.#reads.add(tablesTopic(name, workspace))
    return this.store.tables(kind, workspace).filter((table) => !isEmpty(this.stateOf(table)))
  }

  get(table: TableRef, id: string): Row | undefined {
    this.#readRow(table, id)
    return this.#find(table)?.rows.live.get(id)
  }

  locate(kind: string, workspace: string, id: string): Row | undefined {
    const row = findTogether(this.store.eachTable(kind, workspace), (table) => this.stateOf(table).rows.live.get(id))
    if (row) this.#readRow(row.table, id)
    else this.#reads?.add(arrivalTopic(kind, workspace, id)).add(arrivalTopic(kind, workspace))
    return row
  }

  tombstone(table: TableRef, id: string): Row | undefined {
    this.#readRow(table, id)
    return this.#find(table)?.rows.dead.get(id)
  }

  rows(table: TableRef): readonly Row[] {
    return this.#read(table)?.rows.live.all() ?? []
  }

  tombstones(table: TableRef): readonly Row[] {
    return this.#read(table)?.rows.dead.all() ?? []
  }

  async *slices(table: TableRef, { tombstones = false, after = 0 } = {}): AsyncGenerator<Row[]> {
    const next = (order: number) =>
      whenRead(() => this.#read(table)?.rows[tombstones ? 'dead' : 'live'].after(order, HEADS_AT_ONCE) ?? [])
    for (let rows = await next(after); rows.length > 0; rows = await next(rows.at(-1)!.order)) {
      yield* slicesOf(rows)
      await pause()
    }
  }

  count(table: TableRef): number {
    return this.#read(table)?.rows.live.size ?? 0
  }

  fields(table: TableRef): ReadonlyMap<string, number> {
    return this.#read(table)?.rows.live.fields() ?? new Map()
  }

  changedAt(table: TableRef): number {
    return this.#read(table)?.changedAt ?? 0
  }

  lookup(table: TableRef, hints: readonly Hint[]): Candidates {
    const state = this.#read(table)
    if (!state) return { rows: [], index: [] }
    const { live } = state.rows
    const choice = chooseIndex(state, hints)
    if (!choice.index) return { rows: live.all(), index: [] }
    return { rows: mapTogether(ordersOf(live, choice), (order) => live.at(order)!), index: choice.index.paths }
  }

  first(table: TableRef, count: number): readonly Row[] {
    return count > 0 ? (this.#read(table)?.rows.live.after(0, count) ?? []) : []
  }

  leading(table: TableRef, field: string, descending: boolean, count: number): readonly Row[] | undefined {
    const state = this.#read(table)
    const walk = state && planWalk(state, { path: [field], descending }, [])
    if (!walk) return undefined
    const { live } = state.rows
    let orders: number[] = []
    while (orders.length < count) {
      const stretch = walk.next(live, count)
      if (!stretch) break
      orders = orders.concat(stretch.orders)
    }
    return withoutRepeats([...orders, ...walk.irregular]).map((order) => live.at(order)!)
  }

  reader(table: TableRef): TableReader | undefined {
    const found = this.#read(table)?.table
    return found && new TableReader(() => this.stateOf(found))
  }

  whenRead<T>(look: () => T): Promise<T> {
    return whenRead(look)
  }

  mapWhenRead<T, U>(items: readonly T[], look: (item: T) => U): Promise<U[]> {
    return mapWhenRead(items, look)
  }

  async getAll(table: TableRef, ids: readonly string[]): Promise<Row[]> {
    return (await mapWhenRead(ids, (id) => this.get(table, id))).filter((row) => row !== undefined)
  }

  covers(table: TableRef, path: Path): boolean {
    const state = this.#find(table)
    return state !== undefined && covers(state, path)
  }

  peek(row: Row): Fields | undefined {
    return this.store.bodies.peek(row as StoredRow)
  }

  open(rows: readonly Row[]): Promise<Fields[]> {
    return this.store.bodies.open(rows as StoredRow[])
  }

  openTexts(rows: readonly Row[]): Promise<string[]> {
    return this.store.bodies.openTexts(rows as StoredRow[])
  }

  openBodies(rows: readonly Row[]): Promise<Body[]> {
    return this.store.bodies.openBodies(rows as StoredRow[])
  }

  protected stateOf(table: Table): TableState {
    if (table.isLost) throw this.store.fault()
    return this.#pin?.stateOf(table) ?? table
  }

  #find(ref: TableRef): TableState | undefined {
    const table = this.store.find(ref)
    return table && this.stateOf(table)
  }

  #read(table: TableRef): TableState | undefined {
    this.#reads?.add(tableTopic(table))
    return this.#find(table)
  }

  #readRow(table: TableRef, id: string): void {
    if (!this.#reads) return
    if (this.#reads.size > ROWS_NAMED) this.#reads.add(tableTopic(table))
    else this.#reads.add(rowTopic(table, id)).add(rowTopic(table))
  }
}
