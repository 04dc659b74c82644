import type { QuantisedIndex } from '@coffer/vector'
import type { Row } from '../../storage/rows/row.ts'

export const SAMPLED_ROWS = 256

export const spread = <T>(all: readonly T[], count = SAMPLED_ROWS) =>
  Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]!)

/** Ties the slots of an index to vector rows. A slot's stamp is its row's `seq`. */
export class CodedRows {
  readonly quantised: QuantisedIndex
  /** Rows whose vectors have yet to be read and coded, by id. */
  readonly missing = new Map<string, Row>()
  readonly #slots = new Map<string, number>()
  readonly #rows: (Row | undefined)[]
  /** For each search that is under way, the rows that slots held when it began, where that has changed. */
  readonly #pins = new Set<Map<number, Row>>()

  /** Keeps the slots that hold one of `rows`, and frees the rest. */
  constructor(quantised: QuantisedIndex, rows: readonly Row[]) {
    this.quantised = quantised
    this.#rows = Array.from({ length: quantised.slotCount })
    const saved = new Map<number, number>()
    for (const slot of quantised.liveSlots()) saved.set(quantised.codes.stamp(slot), slot)
    for (const row of rows) {
      const slot = saved.get(row.seq)
      if (slot === undefined) this.missing.set(row.id, row)
      else this.#bind(slot, row)
    }
    for (const slot of quantised.liveSlots()) if (!this.#rows[slot]) quantised.remove(slot)
  }

  /** The rows of the slots as they are now, whatever is committed before it is released. */
  pin(): { rowAt(slot: number): Row; release(): void } {
    const replaced = new Map<number, Row>()
    this.#pins.add(replaced)
    return { rowAt: (slot) => replaced.get(slot) ?? this.#rows[slot]!, release: () => this.#pins.delete(replaced) }
  }

  rowOf(id: string): Row | undefined {
    const slot = this.#slots.get(id)
    return slot === undefined ? this.missing.get(id) : this.#rows[slot]
  }

  /** Nothing for a row that is not coded yet, or not committed. */
  slotOf(row: Row): number | undefined {
    const slot = this.#slots.get(row.id)
    return slot !== undefined && this.#rows[slot]!.seq === row.seq ? slot : undefined
  }

  put(row: Row, vector: Float32Array): void {
    this.remove(row.id)
    this.#bind(this.quantised.add(vector, row.seq), row)
  }

  remove(id: string): void {
    this.missing.delete(id)
    const slot = this.#slots.get(id)
    if (slot === undefined) return
    this.#keepForPins(slot)
    this.quantised.remove(slot)
    this.#slots.delete(id)
    this.#rows[slot] = undefined
  }

  /** The same vector has moved in the vault. */
  reseal(row: Row): void {
    const slot = this.#slots.get(row.id)
    if (slot === undefined) this.missing.set(row.id, row)
    else {
      this.#keepForPins(slot)
      this.quantised.restamp(slot, row.seq)
      this.#bind(slot, row)
    }
  }

  #keepForPins(slot: number): void {
    for (const replaced of this.#pins) if (!replaced.has(slot)) replaced.set(slot, this.#rows[slot]!)
  }

  #bind(slot: number, row: Row): void {
    this.#slots.set(row.id, slot)
    this.#rows[slot] = row
  }
}
