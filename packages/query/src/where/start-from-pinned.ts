import { meta, scanRecords } from '../plan/build.ts'
import type { Expression } from '../plan/expression.ts'
import type { Related } from '../plan/query.ts'

/**
 * "The orders of customer 7" is quickest from the customer. Where a condition names values for related records and
 * none for the record itself, this finds those first and follows their links backwards. The answer is the same.
 */
export function startFromPinned(where: Expression, as: string, collections: readonly string[] | undefined): Expression {
  function rewrite(condition: Expression): Expression {
    if (condition.kind === 'and' || condition.kind === 'or')
      return { ...condition, operands: condition.operands.map(rewrite) }
    if (condition.kind === 'not') return { ...condition, operand: rewrite(condition.operand) }
    const step = relatedStep(condition)
    if (!step?.on || !pins(step.on, true)) return condition
    const direction = step.relation.direction && (step.relation.direction === 'in' ? 'out' : 'in')
    const back: Related = {
      kind: 'related',
      as: '#back',
      from: step.as,
      relation: { ...step.relation, direction },
      collections,
    }
    const query = {
      from: [scanRecords(step.as, step.collections), back],
      where: startFromPinned(step.on, step.as, step.collections),
      select: [{ name: 'id', value: meta(back.as, 'id') }],
    }
    return { kind: 'in', operand: meta(as, 'id'), list: { kind: 'subquery', gives: 'list', query } }
  }
  return pins(where, false) ? where : rewrite(where)
}

function relatedStep(condition: Expression): Related | undefined {
  const step = condition.kind === 'subquery' && condition.gives === 'exists' ? condition.query.from[0] : undefined
  return step?.kind === 'related' ? step : undefined
}

/** Whether a condition holds only for certain values, of the record or, with `throughLinks`, of one related to it. */
function pins(condition: Expression, throughLinks: boolean): boolean {
  switch (condition.kind) {
    case 'and':
      return condition.operands.some((operand) => pins(operand, throughLinks))
    case 'or':
      return condition.operands.every((operand) => pins(operand, throughLinks))
    case 'some':
      return pins(condition.test, false)
    case 'compare':
      return condition.operator === '='
    case 'in':
    case 'match':
      return true
    default: {
      const on = throughLinks ? relatedStep(condition)?.on : undefined
      return on !== undefined && pins(on, true)
    }
  }
}
