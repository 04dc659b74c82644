import { describeType, invalid, type Value } from '@coffer/protocol'
import type { Coercion, Comparison, Membership, Operator } from '../plan/expression.ts'
import { coerceTowards } from '../values/coerce.ts'
import { hashKey, sortOrder, typeRank } from '../values/compare.ts'
import type { Evaluate } from './stream.ts'

/** The order is NaN for values of different types. */
const VERDICTS: Record<Operator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

export function compileComparison(comparison: Comparison, left: Evaluate, right: Evaluate): Evaluate {
  const { operator, coerce } = comparison
  const verdict = VERDICTS[operator]
  const compare = (a: Value, b: Value) => (a === null || b === null ? null : verdict(orderOf(a, b, coerce)))
  const constant = comparison.right.kind === 'literal' ? comparison.right.value : undefined
  if (typeof constant === 'number')
    return (frame) => {
      const value = left(frame)
      return typeof value === 'number' ? verdict(value - constant) : compare(value, constant)
    }
  if (typeof constant === 'string' && operator === '=')
    return (frame) => {
      const value = left(frame)
      return typeof value === 'string' ? value === constant : compare(value, constant)
    }
  return (frame) => compare(left(frame), right(frame))
}

function orderOf(a: Value, b: Value, coercion: Coercion | undefined): number {
  if (typeRank(a) === typeRank(b)) return sortOrder(a, b)
  if (!coercion) return Number.NaN
  return orderOf(coerceTowards(a, b, coercion), coerceTowards(b, a, coercion), undefined)
}

export function compileMembership({ coerce }: Membership, operand: Evaluate, list: Evaluate): Evaluate {
  let members: Value = null
  let includes: (value: Value) => boolean | null = () => null
  return (frame) => {
    const current = list(frame)
    if (current === null) return null
    if (current !== members) {
      if (!Array.isArray(current)) throw invalid(`IN needs a list, not ${describeType(current)}`)
      members = current
      includes = memberTest(current, coerce)
    }
    return includes(operand(frame))
  }
}

function memberTest(members: Value[], coercion: Coercion | undefined): (value: Value) => boolean | null {
  if (members.length === 0) return () => false
  const keys = new Set(members.map(hashKey))
  const absent = keys.has(null) ? null : false
  const samples = [...new Map(members.map((member) => [typeRank(member), member])).values()]
  const keysByType: Set<unknown>[] = []

  function includesCoerced(value: Value, level: Coercion): boolean {
    const rank = typeRank(value)
    if (samples.length === 1 && typeRank(samples[0]!) === rank) return false
    keysByType[rank] ??= new Set(members.map((member) => hashKey(coerceTowards(member, value, level))))
    return (
      keysByType[rank].has(hashKey(value)) ||
      samples.some((sample) => keys.has(hashKey(coerceTowards(value, sample, level))))
    )
  }

  return (value) => {
    if (value === null) return null
    return keys.has(hashKey(value)) || (coercion !== undefined && includesCoerced(value, coercion)) || absent
  }
}
