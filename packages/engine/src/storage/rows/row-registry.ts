import type { StoredRow } from './stored-row.ts'

const SHELF_ROWS = 32

type Shelf = (StoredRow | undefined)[]

/**
 * Makes each committed row one object for as long as anything holds it, though its page may be read many times. So
 * rows can be compared with `===`, and can key a map. A weak reference to each would cost more than the row, so
 * neighbours share a shelf, which each of them keeps alive.
 */
export class RowRegistry {
  readonly #shelves = new Map<number, WeakRef<Shelf>>()
  #sweepAt = 1024

  /** Gives the object that there is already for this row, or else makes this one it. */
  adopt(row: StoredRow): StoredRow {
    const number = Math.floor(row.seq / SHELF_ROWS)
    const shelf = this.#shelves.get(number)?.deref() ?? this.#newShelf(number)
    const known = shelf[row.seq % SHELF_ROWS]
    if (known) return known
    shelf[row.seq % SHELF_ROWS] = row
    row.shelf = shelf
    return row
  }

  /** For a row that a commit has removed, which its neighbours must not keep in memory. */
  release(row: StoredRow): void {
    if (row.shelf) (row.shelf as Shelf)[row.seq % SHELF_ROWS] = undefined
  }

  /** For rows that were staged and never committed. */
  forgetAfter(seq: number): void {
    const last = Math.floor(seq / SHELF_ROWS)
    this.#shelves
      .get(last)
      ?.deref()
      ?.fill(undefined, (seq % SHELF_ROWS) + 1)
    for (const number of this.#shelves.keys()) if (number > last) this.#shelves.delete(number)
  }

  #newShelf(number: number): Shelf {
    if (this.#shelves.size >= this.#sweepAt) {
      for (const [other, shelf] of this.#shelves) if (!shelf.deref()) this.#shelves.delete(other)
      this.#sweepAt = this.#shelves.size * 2 + 1024
    }
    const shelf: Shelf = new Array(SHELF_ROWS)
    this.#shelves.set(number, new WeakRef(shelf))
    return shelf
  }
}
