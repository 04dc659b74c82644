import type { CodeTable } from './code-table.ts'
import { instantiateKernels, reserve } from './kernels.ts'

/** With fewer dimensions, signs say too little to be worth a pass of their own. */
export const SIGNS_FROM = 256

// The memory holds the query's row, a cosine for each count of differing signs, the rows, and then a scan's two lists.
const COSINES = 1024
const LENGTH_BYTES = 8

/**
 * Each point of a `CodeTable` as its length and one bit for each dimension, which is an eighth as much to read. The
 * share of signs in which two points differ tells the angle between them, roughly.
 */
export class SignTable {
  readonly #codes: CodeTable
  readonly #kernels = instantiateKernels()
  readonly #rowBytes: number
  readonly #rows: number
  /** Each slot's row, counted from 1. Rows are given out in turn, since a scan of adjacent ones is many times as quick. */
  #rowOf = new Int32Array(0)
  #rowCount = 0
  #slack: number | undefined

  constructor(codes: CodeTable) {
    this.#codes = codes
    this.#rowBytes = LENGTH_BYTES + Math.ceil(codes.dimensions / 128) * 16
    this.#rows = COSINES + (codes.dimensions + 1) * 8
  }

  /** Brings a slot up to date with its codes. */
  copy(slot: number): void {
    if (slot >= this.#rowOf.length) {
      const longer = new Int32Array(2 * slot + 1)
      longer.set(this.#rowOf)
      this.#rowOf = longer
    }
    this.#rowOf[slot] ||= ++this.#rowCount
    this.#write(this.#address(this.#rowOf[slot]!), slot)
  }

  aim(point: Float64Array): void {
    const { buffer } = this.#kernels.memory
    const bits = new Uint8Array(buffer, LENGTH_BYTES, this.#rowBytes - LENGTH_BYTES).fill(0)
    let squared = 0
    for (let i = 0; i < point.length; i++) {
      bits[i >> 3]! |= Number(point[i]! < 0) << (i & 7)
      squared += point[i]! * point[i]!
    }
    new Float64Array(buffer)[0] = Math.sqrt(squared)
  }

  /** Scans name slots by their rows. A slot keeps its row. */
  rowsOf(slots: Int32Array): Int32Array {
    const rowOf = this.#rowOf
    const rows = new Int32Array(slots.length)
    for (let i = 0; i < rows.length; i++) rows[i] = rowOf[slots[i]!]!
    return rows
  }

  /** To each row, if every angle is `slack` less than the signs say. Valid until the table is next used. */
  squaredDistances(rows: Int32Array, slack: number): Float64Array {
    return this.#scan(rows, slack, Number.POSITIVE_INFINITY).squared
  }

  /** The positions of the rows for which that is at most `cut`. Valid as long. */
  within(rows: Int32Array, slack: number, cut: number): Int32Array {
    return this.#scan(rows, slack, cut).kept
  }

  /** By how much the signs overstate the angle between two slots that are `distance` apart. It aims at the first. */
  overstatement(slot: number, other: number, distance: number): number {
    const [a, b] = [this.#codes.length(slot), this.#codes.length(other)]
    const angleAt = (squared: number) => Math.acos(Math.max(-1, Math.min(1, (a * a + b * b - squared) / (2 * a * b))))
    this.#write(0, slot)
    return angleAt(this.squaredDistances(this.rowsOf(Int32Array.of(other)), 0)[0]!) - angleAt(distance ** 2) || 0
  }

  #scan(rows: Int32Array, slack: number, cut: number) {
    const out = this.#address(this.#rowCount + 1)
    const list = out + rows.length * 8
    const end = list + rows.length * 4
    const buffer = reserve(this.#kernels, end)
    if (slack !== this.#slack) {
      const { dimensions } = this.#codes
      const cosines = new Float64Array(buffer, COSINES, dimensions + 1)
      for (let i = 0; i <= dimensions; i++) cosines[i] = Math.cos(Math.max(0, (Math.PI * i) / dimensions - slack))
      this.#slack = slack
    }
    const listed = new Int32Array(buffer, list, rows.length)
    listed.set(rows)
    const count = rows.length && this.#kernels.rough(list, end, out, this.#rows, this.#rowBytes, cut)
    return { kept: listed.subarray(0, count), squared: new Float64Array(buffer, out, count) }
  }

  #address(row: number): number {
    return this.#rows + row * this.#rowBytes
  }

  #write(address: number, slot: number): void {
    const buffer = reserve(this.#kernels, address + this.#rowBytes)
    new Uint8Array(buffer, address + LENGTH_BYTES, this.#rowBytes - LENGTH_BYTES).fill(0).set(this.#codes.signs(slot))
    new Float64Array(buffer, address, 1)[0] = this.#codes.length(slot)
  }
}
