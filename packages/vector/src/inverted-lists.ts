import type { Centroids } from './centroids.ts'
import type { CodeTable } from './code-table.ts'
import type { Sliced } from './k-means.ts'
import { lowestFirst } from './lowest.ts'
import { SIGNS_FROM, SignTable } from './sign-table.ts'

/** What training learnt, and how much has changed since. */
export interface Tuning {
  /** How many vectors there were. */
  trainedOn: number
  /** How many lists a search for ten neighbours has to scan. */
  probes: number
  /** A vector further than this from every centroid is unlike those that the lists were made for. */
  radius: number
  /** See `pruneBySigns`. */
  slack: number
  /** Vectors added or replaced since. */
  newcomers: number
}

export interface Probing {
  /** How many neighbours are wanted. */
  readonly count: number
  readonly probes?: number | undefined
  /** 1 for the slots that may be found. */
  readonly allowed?: Uint8Array | undefined
}

/** Slots, and if there are signs the row of each among them. */
export interface Probed {
  readonly slots: Int32Array
  readonly signRows: Int32Array
}

/** The neighbours that `Tuning.probes` is set for. */
export const TUNED_COUNT = 10

/**
 * Slots by their nearest centroid. Two more groups are scanned by every search, so that a change never costs recall:
 * slots not filed yet, and strays, which fit no list. Strays are the list after the last.
 */
export class InvertedLists {
  readonly centroids: Centroids
  readonly tuning: Tuning
  readonly unfiled = new Set<number>()
  /** Of every slot, once `layOutSigns` has ended, if the vectors are wide enough. */
  signs: SignTable | undefined
  readonly #members: number[][]
  /** The lists that have not changed since they were probed, in a form that can be copied whole. */
  readonly #packed: (Probed | undefined)[]
  #probed: Probed = { slots: new Int32Array(0), signRows: new Int32Array(0) }
  readonly #listOf: (number | undefined)[] = []

  constructor(centroids: Centroids, tuning: Tuning) {
    this.centroids = centroids
    this.tuning = tuning
    this.#members = Array.from({ length: centroids.count + 1 }, () => [])
    this.#packed = this.#members.map(() => undefined)
  }

  listOf(slot: number): number | undefined {
    return this.#listOf[slot]
  }

  add(slot: number): void {
    this.unfiled.add(slot)
    this.signs?.copy(slot)
    this.tuning.newcomers++
  }

  remove(slot: number): void {
    const list = this.#listOf[slot]
    this.unfiled.delete(slot)
    if (list === undefined) return
    const members = this.#members[list]!
    members.splice(members.indexOf(slot), 1)
    this.#packed[list] = undefined
    this.#listOf[slot] = undefined
  }

  /** Files a slot under its nearest centroid, and gives the distance to it. */
  file(codes: CodeTable, slot: number): number {
    const { list, distance } = this.centroids.nearest(codes, slot)
    this.place(slot, distance > this.tuning.radius ? this.centroids.count : list)
    return distance
  }

  place(slot: number, list: number): void {
    this.unfiled.delete(slot)
    this.#members[list]!.push(slot)
    this.#packed[list] = undefined
    while (this.#listOf.length < slot) this.#listOf.push(undefined)
    this.#listOf[slot] = list
  }

  /** List by list, which is how they are read. No slot may be filed meanwhile, and no list probed before. */
  *layOutSigns(codes: CodeTable): Sliced<void> {
    if (codes.dimensions < SIGNS_FROM) return
    this.signs = new SignTable(codes)
    for (const slots of [...this.#members, this.unfiled]) {
      for (const slot of slots) this.signs.copy(slot)
      yield
    }
  }

  /** Whether lists trained now, on `size` vectors, would be clearly better. */
  drifted(size: number): boolean {
    const { trainedOn, newcomers } = this.tuning
    return newcomers >= size / 2 || size < trainedOn / 4 || this.#members.at(-1)!.length > size / 20
  }

  /** How many vectors a search sees by default. It rises more slowly than the number of neighbours wanted. */
  budget(count: number): number {
    const { probes, trainedOn } = this.tuning
    return Math.max(
      2 * count,
      ((probes * trainedOn) / this.centroids.count) * Math.sqrt(Math.max(1, count / TUNED_COUNT)),
    )
  }

  /**
   * The slots to scan for a point, valid until the next call. Lists are taken nearest first until enough allowed slots are seen, so a
   * filter or many deletions widen the search and do not thin out its result.
   */
  probe(point: Float64Array, slotCount: number, { count, probes, allowed }: Probing): Probed {
    if (this.#probed.slots.length <= slotCount)
      this.#probed = { slots: new Int32Array(slotCount + 1024), signRows: new Int32Array(slotCount + 1024) }
    const into = this.#probed
    const fewestLists = probes ?? this.tuning.probes
    const fewestSlots = probes === undefined ? this.budget(count) : count
    const nearest = lowestFirst(this.centroids.distancesFrom(point))
    let size = 0
    for (let taken = 0; taken < nearest.length && (taken < fewestLists || size < fewestSlots); taken++)
      size = append(into, size, this.#list(nearest[taken]!), allowed)
    size = append(into, size, this.#list(this.centroids.count), allowed)
    size = append(into, size, this.#pack(this.unfiled), allowed)
    return { slots: into.slots.subarray(0, size), signRows: into.signRows.subarray(0, size) }
  }

  #list(list: number): Probed {
    this.#packed[list] ??= this.#pack(this.#members[list]!)
    return this.#packed[list]
  }

  #pack(members: Iterable<number>): Probed {
    const slots = new Int32Array(members)
    return { slots, signRows: this.signs?.rowsOf(slots) ?? slots }
  }
}

/** Gives the new size. It has no branch on what is allowed, which could not be predicted. */
function append(into: Probed, size: number, { slots, signRows }: Probed, allowed: Uint8Array | undefined): number {
  if (!allowed) {
    into.slots.set(slots, size)
    into.signRows.set(signRows, size)
    return size + slots.length
  }
  let end = size
  for (let i = 0; i < slots.length; i++) {
    into.slots[end] = slots[i]!
    into.signRows[end] = signRows[i]!
    end += allowed[slots[i]!]!
  }
  return end
}
