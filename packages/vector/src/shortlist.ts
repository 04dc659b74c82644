import { lowest } from './lowest.ts'

/** A few more than are wanted usually settle a search in one round. */
const SPARE = 2
const LARGEST_BATCH = 1024

/** Slots, each with a distance from the query that its vector is not nearer than. */
export interface Scan {
  readonly slots: ArrayLike<number>
  readonly floors: Float64Array
  /** How far a slot's floor lies below its likeliest distance. */
  margin(slot: number): number
}

/**
 * Gives, in batches, the slots that have to be scored from full vectors to find the `count` nearest. `cutoff` must
 * give the distance of the `count`th nearest scored so far. A slot is left out only if its floor is beyond that.
 */
export function* shortlist(scan: Scan, count: number, cutoff: () => number): Generator<number[]> {
  const { slots, floors } = scan
  const lead = lowest(floors, count + SPARE)
  const last = lead[count - 1]
  const likelyReach = last === undefined ? 0 : floors[last]! + 1.5 * scan.margin(slots[last]!)
  const first = lead.filter((at, i) => i < count || floors[at]! <= likelyReach)
  for (let i = 0; i < first.length; i += LARGEST_BATCH) yield first.slice(i, i + LARGEST_BATCH).map((at) => slots[at]!)

  const reach = cutoff()
  if (first.length === floors.length || floors[lead[first.length] ?? lead.at(-1)!]! > reach) return
  const scored = new Set(first)
  const rest: number[] = []
  for (let at = 0; at < floors.length; at++) if (floors[at]! <= reach && !scored.has(at)) rest.push(at)
  rest.sort((a, b) => floors[a]! - floors[b]!)

  for (let i = 0, size = 32; i < rest.length; i += size, size = Math.min(2 * size, LARGEST_BATCH)) {
    const batch = rest.slice(i, i + size).filter((at) => floors[at]! <= cutoff())
    if (batch.length === 0) return
    yield batch.map((at) => slots[at]!)
  }
}
