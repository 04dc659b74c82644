import { CofferError } from '@coffer/protocol'
import type { Storage, Vault } from '@coffer/vault'
import { Bodies } from './bodies.ts'
import type { Layout } from './layout.ts'
import { Pins } from './pins.ts'
import { ReplacedEntries } from './replaced-entries.ts'
import type { Kind, TableRef } from './row.ts'
import { RowRegistry } from './row-registry.ts'
import type { StoredChange, StoredRow } from './stored-row.ts'
import { Table } from './table.ts'

const MB = 2 ** 20

/** How `memoryLimit` is shared out. A tiny limit is meant for the bodies, and must not make each read a slow one. */
const budgetsOf = (limit: number) => ({
  bodies: limit / 2,
  pages: Math.max(limit / 4, 4 * MB),
  /** The heads of the rows that the segments do not have yet. */
  unsaved: Math.max(limit / 8, 2 * MB),
  replaced: limit / 16,
  /** In one collection. They are paged like any head, but a query may hold all of them. */
  longHeads: Math.max(limit, 64 * MB),
})

/** What the store needs of the files that hold its heads. */
export interface HeadKeeper {
  /** Gives every row of a table the paths and indexes of a layout. Only the writer may call it. */
  widen(table: Table, layout: Layout): Promise<void>
  /** Rebuilds from the vault whatever has been found damaged. */
  repair(): Promise<void>
}

/** The committed rows: their tables, their bodies, and the versions of them that reads have pinned. */
export class Store {
  nextOrder = 1
  keeper!: HeadKeeper
  /** The vault has been replayed, so the tables are as of its last commit. */
  isOpen = false
  readonly kinds: readonly Kind[]
  readonly budgets: ReturnType<typeof budgetsOf>
  readonly bodies: Bodies
  readonly replaced: ReplacedEntries
  registry = new RowRegistry()
  readonly pins = new Pins((commit) => this.replaced.releaseUpTo(commit))
  /** How often a read has met a damaged segment. */
  #faults = 0
  readonly #kinds: ReadonlyMap<string, Kind>
  readonly #tables = new Map<string, Map<string, Map<string, Table>>>()

  constructor(parts: { vault: Vault; storage: Storage; memoryLimit: number }, kinds: readonly Kind[]) {
    this.kinds = kinds
    this.#kinds = new Map(kinds.map((kind) => [kind.name, kind]))
    this.budgets = budgetsOf(parts.memoryLimit)
    this.replaced = new ReplacedEntries(parts.vault, parts.storage, this.budgets.replaced)
    this.bodies = new Bodies(parts.vault, this.budgets.bodies, (row) => this.replaced.get(row))
  }

  find(ref: TableRef): Table | undefined {
    return ref instanceof Table ? ref : this.#tables.get(ref.kind)?.get(ref.workspace)?.get(ref.name)
  }

  /** Makes it if need be. A kind that this version does not know is kept, and left alone. */
  table(ref: TableRef): Table {
    const found = this.find(ref)
    if (found) return found
    const table = new Table(ref, this.#kinds.get(ref.kind) ?? { name: ref.kind })
    nested(nested(this.#tables, ref.kind), ref.workspace).set(ref.name, table)
    return table
  }

  /** Empty ones too. */
  tables(kind?: string, workspace?: string): Table[] {
    return entries(this.#tables, kind).flatMap((byWorkspace) =>
      entries(byWorkspace, workspace).flatMap((byName) => [...byName.values()]),
    )
  }

  /** As `tables`, for what runs once for each row. */
  eachTable(kind: string, workspace: string): Iterable<Table> {
    return this.#tables.get(kind)?.get(workspace)?.values() ?? []
  }

  get rowCount(): number {
    return this.tables().reduce((count, { rows }) => count + rows.live.size + rows.dead.size, 0)
  }

  /** Forgets every row, for a load that has to start again. */
  clear(): void {
    this.#tables.clear()
    this.registry = new RowRegistry()
  }

  /** Forgets all that it has read of the entries past a position. */
  forgetAfter(seq: number): void {
    this.registry.forgetAfter(seq)
    this.bodies.clear()
  }

  /** Makes a commit's changes the newest version. Running reads go on seeing theirs. */
  publish(changes: readonly StoredChange[], commit: number, lastSeq: number): void {
    for (const pin of this.pins.held) pin.cancel(changes)
    for (const { table, before, after } of changes) {
      if (before) this.registry.release(before)
      if (before) this.bodies.release(before)
      table.apply(before, after && this.registry.adopt(after))
      table.changedAt = commit
      if (!table.spec.declares || !after || after.deleted) continue
      const declared = this.declaredBy(after)
      for (const pin of this.pins.held) pin.hold(declared.table)
      declared.table.declared = declared.layout
    }
    this.pins.advance(commit, lastSeq)
  }

  /** The table whose indexes a row sets, and those. */
  declaredBy(row: StoredRow): { table: Table; layout: Layout } {
    const declared = row.table.spec.declares!(row)
    const table = this.table(declared.table)
    return { table, layout: table.layoutWith(declared.indexes) }
  }

  /** The error for a read that meets a damaged segment. `withRepair` knows of it from here. */
  fault(): CofferError {
    this.#faults++
    return new CofferError('CORRUPT', 'A file of derived state is damaged. It is being rebuilt from the vault.')
  }

  /** Runs `attempt` again, after a repair, if it failed at a damaged segment. It must have undone its own work. */
  async withRepair<T>(attempt: () => Promise<T>): Promise<T> {
    const faults = this.#faults
    try {
      return await attempt()
    } catch (error) {
      if (this.#faults === faults || (error as CofferError).code !== 'CORRUPT') throw error
      await this.keeper.repair()
      return attempt()
    }
  }
}

function nested<T>(map: Map<string, Map<string, T>>, key: string): Map<string, T> {
  if (!map.has(key)) map.set(key, new Map())
  return map.get(key)!
}

function entries<T>(map: Map<string, T>, key: string | undefined): T[] {
  if (key === undefined) return [...map.values()]
  return map.has(key) ? [map.get(key)!] : []
}
