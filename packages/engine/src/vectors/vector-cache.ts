import type { Row } from '../store/row.ts'
import type { View } from '../store/view.ts'
import { vectorOf } from './vector-rows.ts'

/** What a map entry, a typed array and the row's head take beside the elements. */
const ENTRY_BYTES = 400

/** The full vectors that were scored last. Keyed by `seq`, so an entry can never be out of date. */
export class VectorCache {
  readonly #vectors = new Map<number, Float32Array>()
  readonly #limit: number
  #bytes = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  async open(view: View, rows: readonly Row[]): Promise<Float32Array[]> {
    const held = rows.map((row) => this.#vectors.get(row.seq))
    const lacking = rows.filter((_, i) => !held[i])
    const opened = lacking.length > 0 ? await view.openBodies(lacking) : []
    let next = 0
    return rows.map((row, i) => this.#keep(row.seq, held[i] ?? vectorOf(opened[next++]!)))
  }

  forget(seq: number): void {
    const vector = this.#vectors.get(seq)
    if (!vector) return
    this.#vectors.delete(seq)
    this.#bytes -= vector.byteLength + ENTRY_BYTES
  }

  clear(): void {
    this.#vectors.clear()
    this.#bytes = 0
  }

  #keep(seq: number, vector: Float32Array): Float32Array {
    if (seq === 0) return vector
    this.forget(seq)
    this.#vectors.set(seq, vector)
    this.#bytes += vector.byteLength + ENTRY_BYTES
    if (this.#bytes > this.#limit) this.#evict()
    return vector
  }

  /** Goes well below the limit, because finding the oldest entry of a map that has seen many deletions is slow. */
  #evict(): void {
    for (const oldest of this.#vectors.keys()) {
      if (this.#bytes <= 0.9 * this.#limit) return
      this.forget(oldest)
    }
  }
}
