import type { Centroids } from './centroids.ts'
import type { CodeTable } from './code-table.ts'
import { lowest } from './lowest.ts'
import { marked } from './marked.ts'

/** What training learnt, and how much has changed since. */
export interface Tuning {
  /** How many vectors there were. */
  trainedOn: number
  /** How many lists a search for ten neighbours has to scan. */
  probes: number
  /** A vector further than this from every centroid is unlike those that the lists were made for. */
  radius: number
  /** See `pruneByPrefix`. */
  prefixShare: number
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
  readonly #members: number[][]
  readonly #listOf: (number | undefined)[] = []

  constructor(centroids: Centroids, tuning: Tuning) {
    this.centroids = centroids
    this.tuning = tuning
    this.#members = Array.from({ length: centroids.count + 1 }, () => [])
  }

  listOf(slot: number): number | undefined {
    return this.#listOf[slot]
  }

  add(slot: number): void {
    this.unfiled.add(slot)
    this.tuning.newcomers++
  }

  remove(slot: number): void {
    const list = this.#listOf[slot]
    this.unfiled.delete(slot)
    if (list === undefined) return
    const members = this.#members[list]!
    members.splice(members.indexOf(slot), 1)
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
    while (this.#listOf.length < slot) this.#listOf.push(undefined)
    this.#listOf[slot] = list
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
   * The slots to scan for a point, in order. Lists are taken nearest first until enough allowed slots are seen, so a
   * filter or many deletions widen the search and do not thin out its result.
   */
  probe(point: Float64Array, slotCount: number, { count, probes, allowed }: Probing): Int32Array {
    const marks = new Uint8Array(slotCount)
    let size = 0
    const take = (members: readonly number[]) => {
      size += mark(marks, members, allowed)
    }
    const fewestLists = probes ?? this.tuning.probes
    const fewestSlots = probes === undefined ? this.budget(count) : count
    const distances = this.centroids.distancesFrom(point)
    for (const [taken, list] of lowest(distances, distances.length).entries()) {
      if (taken >= fewestLists && size >= fewestSlots) break
      take(this.#members[list]!)
    }
    take(this.#members.at(-1)!)
    take([...this.unfiled])
    return marked(marks, size)
  }
}

function mark(marks: Uint8Array, slots: readonly number[], allowed: Uint8Array | undefined): number {
  let count = 0
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i]!
    marks[slot] = allowed ? allowed[slot]! : 1
    count += marks[slot]!
  }
  return count
}
