import { expectInteger, expectName, expectObject, expectOneOf, invalid, LIMITS, optional } from '@coffer/protocol'
import type { Relation } from '../plan/query.ts'

/** Reads `$relation`: a type, or `{ type, direction, hops }`. */
export function readRelation(input: unknown, what: string): Relation {
  if (input === undefined) return {}
  if (typeof input === 'string') return { type: expectName(input, what) }
  const { type, direction, hops } = expectObject(input, what, ['type', 'direction', 'hops'])
  const lowered = typeof direction === 'string' ? direction.toLowerCase() : direction
  return {
    type: optional(expectName, type, `${what}.type`),
    direction: lowered === undefined ? undefined : expectOneOf(lowered, `${what}.direction`, ['in', 'out']),
    hops: optional(readHops, hops, `${what}.hops`, 1),
  }
}

export function readCycle(input: unknown, what: string): Relation {
  const { hops, ...rest } = expectObject(input, what)
  return { ...readRelation(rest, what), hops: readHops(hops, `${what}.hops`, 2), cycle: true }
}

function readHops(input: unknown, what: string, least: number): NonNullable<Relation['hops']> {
  const range = typeof input === 'number' ? { min: input, max: input } : expectObject(input, what, ['min', 'max'])
  const min = expectInteger(range.min ?? least, what, least, LIMITS.queryDepth)
  const max = optional(expectInteger, range.max, `${what}.max`, least)
  if (max !== undefined && max < min) throw invalid(`${what}.max must not be below its min`, { path: what })
  return { min, max }
}
