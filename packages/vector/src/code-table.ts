import { instantiateKernels, reserve } from './kernels.ts'
import { type Quantised, quantise } from './quantise.ts'

const CODE_PEAK = 127
/** Rows in one call of the kernel. */
const CHUNK = 512

// The memory holds the query (at most 4,096 int16), a chunk's addresses, its distances, and then the rows.
const LIST = 8192
const OUT = LIST + CHUNK * 4
const ROWS = OUT + CHUNK * 8

const HEADER_BYTES = 32
const SCALE = 0
const ERROR = 1
const SQUARED = 2
const STAMP = 3

/**
 * Points as int8 codes in numbered slots, and the distances from one query to many of them.
 * The query is state: measure right after aiming, with no `await` or `yield` between.
 */
export class CodeTable {
  readonly dimensions: number
  readonly rowBytes: number
  readonly #width: number
  readonly #kernels = instantiateKernels()
  #query: Quantised = { scale: 0, squared: 0, error: 0 }
  #views = viewsOf(this.#kernels.memory)

  constructor(dimensions: number) {
    this.dimensions = dimensions
    this.#width = Math.ceil(dimensions / 16) * 16
    this.rowBytes = HEADER_BYTES + this.#width
  }

  /** `stamp` is the caller's to read back. It is 0 in a slot that is clear. */
  set(slot: number, point: Float64Array, stamp = 0): void {
    this.#reserve(slot + 1)
    const { scale, error, squared } = quantise(point, this.#codes(slot), CODE_PEAK)
    this.#views.doubles.set([scale, error, squared, stamp], this.#address(slot) / 8)
  }

  clear(slot: number): void {
    this.bytes(slot, slot + 1).fill(0)
  }

  stamp(slot: number): number {
    return this.#header(slot, STAMP)
  }

  restamp(slot: number, stamp: number): void {
    this.#views.doubles[this.#address(slot) / 8 + STAMP] = stamp
  }

  /** Of the point that a slot's codes stand for. */
  length(slot: number): number {
    return Math.sqrt(this.#header(slot, SQUARED))
  }

  /** How far that point is, at most, from the one that was stored. */
  error(slot: number): number {
    return this.#header(slot, ERROR)
  }

  /** A bit for each code: 1 where it is negative. Valid until the table is next used. */
  signs(slot: number): Uint8Array {
    this.#kernels.signs(this.#address(slot), this.#width, OUT)
    return this.#views.signs.subarray(0, this.#width / 8)
  }

  addTo(sum: Float64Array, slot: number): void {
    const codes = this.#codes(slot)
    const scale = this.#header(slot, SCALE)
    for (let i = 0; i < sum.length; i++) sum[i]! += codes[i]! * scale
  }

  /** Makes a point the query, and gives how far rounding has moved it at most. */
  aim(point: Float64Array): number {
    // As fine as it can be while a dot product still fits in 32 bits.
    const peak = Math.min(0x7fff, Math.floor(0x7fffffff / (CODE_PEAK * this.#width)))
    this.#query = quantise(point, this.#views.query, peak)
    return this.#query.error
  }

  /** Makes a row of this table, or of another as wide, the query. */
  aimAt(table: CodeTable, slot: number): void {
    this.#views.query.set(table.#codes(slot))
    this.#query = {
      scale: table.#header(slot, SCALE),
      squared: table.#header(slot, SQUARED),
      error: 0,
    }
  }

  /**
   * The distance from the query to each slot, less `caution` times that row's error. With a caution of 1 it is never
   * more than the distance to the point that was stored (by the triangle inequality).
   */
  distances(slots: ArrayLike<number>, caution = 0, out = new Float64Array(slots.length)): Float64Array {
    const { list, results } = this.#views
    const { scale, squared } = this.#query
    for (let start = 0; start < slots.length; start += CHUNK) {
      const count = Math.min(CHUNK, slots.length - start)
      let listed = 0
      for (; listed < count; listed++) list[listed] = this.#address(slots[start + listed]!)
      for (; listed % 4 !== 0; listed++) list[listed] = list[0]!
      this.#kernels.distances(LIST, LIST + listed * 4, OUT, this.#width, scale, squared, caution)
      out.set(results.subarray(0, count), start)
    }
    return out
  }

  /** The memory of a run of slots, to save or to fill. It is valid until the table next grows. */
  bytes(from: number, to: number): Uint8Array {
    this.#reserve(to)
    return new Uint8Array(this.#kernels.memory.buffer, this.#address(from), (to - from) * this.rowBytes)
  }

  #address(slot: number): number {
    return ROWS + slot * this.rowBytes
  }

  #header(slot: number, field: number): number {
    return this.#views.doubles[this.#address(slot) / 8 + field]!
  }

  #codes(slot: number): Int8Array {
    return new Int8Array(this.#views.buffer, this.#address(slot) + HEADER_BYTES, this.#width)
  }

  #reserve(slots: number): void {
    if (reserve(this.#kernels, this.#address(slots)) !== this.#views.buffer) this.#views = viewsOf(this.#kernels.memory)
  }
}

const viewsOf = ({ buffer }: WebAssembly.Memory) => ({
  buffer,
  doubles: new Float64Array(buffer),
  query: new Int16Array(buffer, 0, LIST / 2),
  list: new Uint32Array(buffer, LIST, CHUNK),
  signs: new Uint8Array(buffer, OUT),
  results: new Float64Array(buffer, OUT, CHUNK),
})
