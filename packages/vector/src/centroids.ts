import { CodeTable } from './code-table.ts'
import { positionOfLowest } from './lowest.ts'

/** The centres of IVF lists, as codes. */
export class Centroids {
  readonly count: number
  readonly table: CodeTable
  readonly #all: Int32Array
  readonly #distances: Float64Array<ArrayBuffer>

  constructor(dimensions: number, count: number) {
    this.count = count
    this.table = new CodeTable(dimensions)
    this.#all = Int32Array.from({ length: count }, (_, list) => list)
    this.#distances = new Float64Array(count)
  }

  nearest(codes: CodeTable, slot: number): { list: number; distance: number } {
    this.table.aimAt(codes, slot)
    const list = positionOfLowest(this.table.distances(this.#all, 0, this.#distances))
    return { list, distance: this.#distances[list]! }
  }

  /** The distance from a point to each. */
  distancesFrom(point: Float64Array): Float64Array {
    this.table.aim(point)
    return this.table.distances(this.#all)
  }
}
