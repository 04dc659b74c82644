import { pause } from '../../../storage/pause.ts'
import type { Change, Row, TableRef } from '../../../storage/rows/row.ts'
import { isLive } from '../../../storage/rows/stored-row.ts'
import type { View } from '../../../storage/rows/view.ts'
import { pendingSlices } from './pending.ts'
import type { Scope } from './scope.ts'
import { type RowRef, tableKey } from './sync-rows.ts'

/** Of one table. If more have arrived, all of its rows are looked at. */
const ARRIVALS_NAMED = 20_000
const READ_AT_ONCE = 1000

/** The rows that may not fit those of the other side: the unsent ones, or those that have arrived beside them. */
export class Suspects {
  readonly #tables = new Map<string, { table: TableRef; ids: string[] | 'all' }>()

  /** Newest first. */
  static async unsent(view: View, scope: Scope): Promise<Suspects> {
    const suspects = new Suspects()
    for await (const entries of pendingSlices(view, scope)) {
      const ids = suspects.#entryOf(entries[0]!.table).ids as string[]
      for (const { id } of entries) ids.push(id)
    }
    for (const { ids } of suspects.#tables.values()) (ids as string[]).reverse()
    return suspects
  }

  add(received: readonly Change[]): void {
    for (const { table, id, after } of received) {
      const entry = isLive(after) && this.#entryOf(table)
      if (entry && entry.ids !== 'all' && entry.ids.push(id) > ARRIVALS_NAMED) entry.ids = 'all'
    }
  }

  has(table: TableRef, id: string): boolean {
    const ids = this.#tables.get(tableKey(table))?.ids ?? []
    return ids === 'all' || ids.includes(id)
  }

  hasKind(kind: string): boolean {
    return [...this.#tables.values()].some(({ table }) => table.kind === kind)
  }

  rowsIn(view: View, table: TableRef): readonly Row[] {
    const ids = this.#tables.get(tableKey(table))?.ids ?? []
    return ids === 'all' ? view.rows(table) : ids.flatMap((id) => view.get(table, id) ?? [])
  }

  /** The head of each has just been read. */
  async *of(view: View, kind: string): AsyncGenerator<RowRef> {
    for (const { table, ids } of this.#tables.values()) {
      if (table.kind !== kind) continue
      if (ids === 'all') for await (const rows of view.slices(table)) yield* rows
      else
        for (let at = 0; at < ids.length; at += READ_AT_ONCE) {
          const some = ids.slice(at, at + READ_AT_ONCE)
          await view.getAll(table, some)
          for (const id of some) yield { table, id }
          await pause()
        }
    }
  }

  #entryOf(table: TableRef) {
    const key = tableKey(table)
    if (!this.#tables.has(key)) this.#tables.set(key, { table, ids: [] })
    return this.#tables.get(key)!
  }
}
