import type { CodeTable } from './code-table.ts'
import type { Probed } from './inverted-lists.ts'
import { lowest } from './lowest.ts'
import type { SignTable } from './sign-table.ts'

/** For each neighbour wanted, this many of the nearest by signs are measured by their codes to learn how near is near. */
const LEADERS = 4
/** They are sought among the first slots, which are from the nearest lists. */
const LEADING_SHARE = 1 / 8

/**
 * Drops the slots whose signs alone show them to be too far from the query, at which both tables are aimed. `slack` is
 * the most by which signs overstate the angle to a near neighbour. The cut follows the distances that this query
 * meets, so one unlike the stored vectors loses speed and not recall.
 */
export function pruneBySigns(codes: CodeTable, signs: SignTable, probed: Probed, count: number, slack: number) {
  const { slots, signRows } = probed
  if (slots.length < 4 * LEADERS * count) return slots.slice()
  const first = signRows.subarray(0, Math.max(4 * LEADERS * count, slots.length * LEADING_SHARE))
  const rough = signs.squaredDistances(first, slack)
  const leaders = lowest(rough, LEADERS * count)
  const reach = codes.distances(leaders.map((at) => slots[at]!)).sort()[count - 1]!
  const kept = signs.within(signRows, slack, Math.max(reach ** 2, rough[leaders.at(-1)!]!)).slice()
  for (let i = 0; i < kept.length; i++) kept[i] = slots[kept[i]!]!
  return kept
}
