import { call, literal } from '../plan/build.ts'
import type { Expression } from '../plan/expression.ts'

/** The full-text score of the rows that meet a condition, if it searches for any text. */
export function scoreOf(condition: Expression): Expression | undefined {
  const scores = searches(condition).map((score) => call('coalesce', score, literal(0)))
  return scores.length ? scores.reduce((total, score) => call('plus', total, score)) : undefined
}

function searches(condition: Expression): Expression[] {
  if (condition.kind === 'match') return [{ ...condition, score: true }]
  return condition.kind === 'and' || condition.kind === 'or' ? condition.operands.flatMap(searches) : []
}
