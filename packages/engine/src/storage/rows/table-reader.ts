import type { Path } from '@coffer/protocol'
import { type Choice, chooseIndex, withoutRepeats } from './choose-index.ts'
import { type Comparison, countByIndex } from './count-by-index.ts'
import { orderOfEntry } from './index-entries.ts'
import { IndexWalk, planWalk, type Stretch, type WalkOrder } from './index-walk.ts'
import type { Row } from './row.ts'
import type { Block } from './row-set.ts'
import type { TableState } from './table.ts'
import { mapWhenRead, whenRead } from './unread-pages.ts'
import type { Hint } from './view.ts'

const ENTRIES_AT_ONCE = 2048

/** Reads the live rows of one table for a query, a part at a time and without blocking. A row is named by its `order`. */
export class TableReader {
  readonly #state: () => TableState

  constructor(state: () => TableState) {
    this.#state = state
  }

  choose(hints: readonly Hint[]): Promise<Choice> {
    return whenRead(() => chooseIndex(this.#state(), hints, false))
  }

  count(comparisons: readonly Comparison[]): Promise<number | undefined> {
    return whenRead(() => countByIndex(this.#state(), comparisons))
  }

  planWalk(order: WalkOrder, hints: readonly Hint[]): Promise<IndexWalk | undefined> {
    return whenRead(() => planWalk(this.#state(), order, hints))
  }

  walk(walk: IndexWalk, limit: number): Promise<Stretch | undefined> {
    return whenRead(() => walk.next(this.#rows, limit))
  }

  /** The rows of a choice that has an index, ascending. */
  async ordersOf({ index, spans, size, ids }: Choice): Promise<number[]> {
    if (ids) return withoutRepeats((await mapWhenRead(ids, (id) => this.#rows.get(id)?.order ?? [])).flat())
    if (size <= ENTRIES_AT_ONCE) {
      const found = await mapWhenRead(spans, (span) => this.#rows.entries(index!, span, size))
      return withoutRepeats(found.flat().map(orderOfEntry))
    }
    const parts: (readonly number[])[] = []
    const walk = new IndexWalk(index!, size, [...spans])
    for (let part = await this.walk(walk, ENTRIES_AT_ONCE); part; part = await this.walk(walk, ENTRIES_AT_ONCE))
      parts.push(part.orders)
    return withoutRepeats(parts.flat())
  }

  rowsAt(orders: readonly number[]): Promise<Row[]> {
    return mapWhenRead(orders, (order) => this.#rows.at(order)!)
  }

  rowsAfter(order: number, limit: number): Promise<Row[]> {
    return whenRead(() => this.#rows.after(order, limit))
  }

  blockAfter(order: number, wanted: readonly (readonly Path[])[]): Promise<Block> {
    return whenRead(() => this.#rows.blockAfter(order, wanted))
  }

  get #rows() {
    return this.#state().rows.live
  }
}
