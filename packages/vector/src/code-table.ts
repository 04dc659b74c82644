import { instantiateKernels } from './kernels.ts'
import { type Quantised, quantise } from './quantise.ts'

const WASM_PAGE = 65_536
const CODE_PEAK = 127
/** Rows in one call of the kernel. */
const CHUNK = 512

// The memory holds the query (at most 4,096 int16), a chunk's addresses, its distances, and then the rows.
const LIST = 8192
const OUT = LIST + CHUNK * 4
const ROWS = OUT + CHUNK * 8

const HEADER_BYTES = 40
const SCALE = 0
const SQUARED = 2
const PREFIX_SQUARED = 3
const STAMP = 4

/**
 * Points as int8 codes in numbered slots, and the distances from one query to many of them.
 * The query is state: measure right after aiming, with no `await` or `yield` between.
 */
export class CodeTable {
  readonly dimensions: number
  readonly rowBytes: number
  /** About a quarter of the dimensions. */
  readonly prefix: number
  readonly #width: number
  readonly #kernels = instantiateKernels()
  #query: Quantised = { scale: 0, squared: 0, prefixSquared: 0, error: 0 }
  #views = viewsOf(this.#kernels.memory)

  constructor(dimensions: number) {
    this.dimensions = dimensions
    this.#width = Math.ceil(dimensions / 16) * 16
    this.prefix = Math.ceil(dimensions / 64) * 16
    this.rowBytes = HEADER_BYTES + this.#width
  }

  /** `stamp` is the caller's to read back. It is 0 in a slot that is clear. */
  set(slot: number, point: Float64Array, stamp = 0): void {
    this.#reserve(slot + 1)
    const { scale, error, squared, prefixSquared } = quantise(point, this.#codes(slot), CODE_PEAK, this.prefix)
    this.#views.doubles.set([scale, error, squared, prefixSquared, stamp], this.#address(slot) / 8)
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

  addTo(sum: Float64Array, slot: number): void {
    const codes = this.#codes(slot)
    const scale = this.#header(slot, SCALE)
    for (let i = 0; i < sum.length; i++) sum[i]! += codes[i]! * scale
  }

  /** Makes a point the query, and gives how far rounding has moved it at most. */
  aim(point: Float64Array): number {
    // As fine as it can be while a dot product still fits in 32 bits.
    const peak = Math.min(0x7fff, Math.floor(0x7fffffff / (CODE_PEAK * this.#width)))
    this.#query = quantise(point, this.#views.query, peak, this.prefix)
    return this.#query.error
  }

  /** Makes a row of this table, or of another as wide, the query. */
  aimAt(table: CodeTable, slot: number): void {
    this.#views.query.set(table.#codes(slot))
    this.#query = {
      scale: table.#header(slot, SCALE),
      squared: table.#header(slot, SQUARED),
      prefixSquared: table.#header(slot, PREFIX_SQUARED),
      error: 0,
    }
  }

  /**
   * The distance from the query to each slot, less `caution` times that row's error. With a caution of 1 it is never
   * more than the distance to the point that was stored (by the triangle inequality).
   */
  distances(slots: ArrayLike<number>, caution = 0, out = new Float64Array(slots.length)): Float64Array {
    return this.#measure(slots, this.#width, SQUARED, this.#query.squared, caution, out)
  }

  /** The distances over the first `prefix` dimensions alone. */
  prefixDistances(slots: ArrayLike<number>): Float64Array {
    return this.#measure(
      slots,
      this.prefix,
      PREFIX_SQUARED,
      this.#query.prefixSquared,
      0,
      new Float64Array(slots.length),
    )
  }

  /** The memory of a run of slots, to save or to fill. It is valid until the table next grows. */
  bytes(from: number, to: number): Uint8Array {
    this.#reserve(to)
    return new Uint8Array(this.#kernels.memory.buffer, this.#address(from), (to - from) * this.rowBytes)
  }

  #measure(
    slots: ArrayLike<number>,
    width: number,
    field: number,
    squared: number,
    caution: number,
    out: Float64Array,
  ) {
    const { list, results } = this.#views
    for (let start = 0; start < slots.length; start += CHUNK) {
      const count = Math.min(CHUNK, slots.length - start)
      let listed = 0
      for (; listed < count; listed++) list[listed] = this.#address(slots[start + listed]!)
      for (; listed % 4 !== 0; listed++) list[listed] = list[0]!
      if (width < this.#width) this.#kernels.touch(LIST, LIST + listed * 4, HEADER_BYTES + width)
      this.#kernels.distances(LIST, LIST + listed * 4, OUT, width, field * 8, this.#query.scale, squared, caution)
      out.set(results.subarray(0, count), start)
    }
    return out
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
    const held = this.#views.buffer.byteLength
    const lacking = this.#address(slots) - held
    if (lacking <= 0) return
    this.#kernels.memory.grow(Math.ceil(Math.max(lacking, held / 16) / WASM_PAGE))
    this.#views = viewsOf(this.#kernels.memory)
  }
}

const viewsOf = ({ buffer }: WebAssembly.Memory) => ({
  buffer,
  doubles: new Float64Array(buffer),
  query: new Int16Array(buffer, 0, LIST / 2),
  list: new Uint32Array(buffer, LIST, CHUNK),
  results: new Float64Array(buffer, OUT, CHUNK),
})
