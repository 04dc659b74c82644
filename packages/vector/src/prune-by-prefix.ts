import type { CodeTable } from './code-table.ts'
import { lowest } from './lowest.ts'

/** A prefix shorter than this says too little of the rest to be worth a pass of its own. */
const SHORTEST_PREFIX = 64
/** For each neighbour wanted, this many of the nearest by prefix are measured in full to learn how near is near. */
const LEADERS = 8

/**
 * Drops the slots that are too far from the table's query in the first quarter of their dimensions alone. `share` is
 * the most that those make up of a near neighbour's distance. The cut follows the distances that this query meets, so
 * one unlike the stored vectors loses speed and not recall.
 */
export function pruneByPrefix(codes: CodeTable, slots: Int32Array, count: number, share: number): Int32Array {
  if (codes.prefix < SHORTEST_PREFIX || slots.length < 4 * LEADERS * count) return slots
  const rough = codes.prefixDistances(slots)
  const leaders = lowest(rough, LEADERS * count)
  const reach = codes.distances(Int32Array.from(leaders, (at) => slots[at]!)).sort()[count - 1]!
  const cut = Math.max(share * reach, rough[leaders.at(-1)!]!)
  const kept = new Int32Array(slots.length)
  let size = 0
  for (let i = 0; i < slots.length; i++) if (rough[i]! <= cut) kept[size++] = slots[i]!
  return kept.subarray(0, size)
}
