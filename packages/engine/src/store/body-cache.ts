import type { Fields } from '@coffer/protocol'
import type { StoredRow } from './stored-row.ts'

/** Keeps opened bodies on their rows, and lets go of the oldest when they pass the budget. */
export class BodyCache {
  readonly #budget: number
  #queue: StoredRow[] = []
  #head = 0
  #used = 0
  #held = 0

  constructor(budget: number) {
    this.#budget = budget
  }

  /** Parsed JSON takes about twice the length of its text. */
  keep(row: StoredRow, data: Fields, textLength: number): void {
    if (row.weight > 0 || row.retired) return
    row.body = data
    row.weight = textLength * 2 + 64
    this.#used += row.weight
    this.#held++
    this.#queue.push(row)
    while (this.#used > this.#budget) this.release(this.#queue[this.#head++]!)
    if (this.#queue.length > this.#held * 2 + 1024) {
      this.#queue = this.#queue.filter((held, i) => i >= this.#head && held.weight > 0)
      this.#head = 0
    }
  }

  release(row: StoredRow): void {
    if (row.weight === 0) return
    this.#used -= row.weight
    this.#held--
    row.weight = 0
    row.body = undefined
  }
}
