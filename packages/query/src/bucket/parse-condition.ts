import { expectArray, type Value } from '@coffer/protocol'
import { among, and, call, compare, literal, not, or } from '../plan/build.ts'
import type { Expression } from '../plan/expression.ts'
import { expectValue } from '../where/expect-value.ts'
import type { BucketCursor } from './bucket-cursor.ts'
import { parseValue, type ValueRules } from './parse-value.ts'

/** This language has no "unknown": a test of a null is false, so its negation is true. */
const negate = (test: Expression) => not(call('coalesce', test, literal(false)))

const isNull = (value: Expression) => call('isNull', value)

export function parseCondition(cursor: BucketCursor, inGroup = false): Expression {
  const rules: ValueRules = { onField: () => {}, group: () => parseCondition(cursor, true) }
  const joined = (word: string, parse: () => Expression) => {
    const operands = [parse()]
    while (cursor.accept(word)) operands.push(parse())
    return operands
  }

  function term(): Expression {
    if (cursor.accept('not')) return negate(cursor.nested(term))
    const first = cursor.peek()
    const left = parseValue(cursor, rules)
    const test = parseTest(cursor, left, rules)
    if (test) return test
    // Parentheses may hold a condition or, as in `(a + b) > 3`, a value. Only what follows them tells which.
    const isCondition = left.kind === 'literal' ? typeof left.value === 'boolean' : first.key === '(' && isTest(left)
    if (isCondition || (inGroup && cursor.at(')'))) return left
    throw cursor.unexpected('a comparison such as "=", "like", "in" or "is null"')
  }

  return or(joined('or', () => and(joined('and', term))))
}

const isTest = (value: Expression) =>
  value.kind === 'call'
    ? ['isNull', 'like', 'ilike'].includes(value.name)
    : value.kind !== 'field' && value.kind !== 'meta'

function parseTest(cursor: BucketCursor, left: Expression, rules: ValueRules): Expression | undefined {
  const right = () => parseValue(cursor, rules)
  if (cursor.accept('=') || cursor.accept('==')) return equals(left, right())
  if (cursor.accept('!=') || cursor.accept('<>')) return negate(equals(left, right()))
  for (const operator of ['<', '<=', '>', '>='] as const)
    if (cursor.accept(operator)) return compare(left, operator, right(), 'dates')
  if (cursor.accept('is')) {
    const negated = cursor.accept('not')
    cursor.oneOf(['null', '__null__'])
    return negated ? not(isNull(left)) : isNull(left)
  }
  if (!['not', 'like', 'ilike', 'in'].includes(cursor.peek().key)) return undefined
  const negated = cursor.accept('not')
  const word = cursor.oneOf(['like', 'ilike', 'in'])
  const test = word === 'in' ? isAmong(left, parseList(cursor, right)) : call(word, left, right())
  return negated ? negate(test) : test
}

function equals(left: Expression, right: Expression): Expression {
  if (right.kind === 'literal') return right.value === null ? isNull(left) : compare(left, '=', right)
  if (left.kind === 'literal') return equals(right, left)
  return or([compare(left, '=', right), and([isNull(left), isNull(right)])])
}

function parseList(cursor: BucketCursor, member: () => Expression): Expression[] {
  if (!cursor.accept('?')) return cursor.at('[') ? cursor.items('[', ']', member) : cursor.items('(', ')', member)
  return cursor
    .parameter<Value[]>([], (list, what) => expectValue(expectArray(list, what), what) as Value[])
    .map(literal)
}

function isAmong(left: Expression, members: Expression[]): Expression {
  const constants: Value[] = []
  const others: Expression[] = []
  for (const member of members) {
    if (member.kind === 'literal' && member.value !== null) constants.push(member.value)
    else others.push(equals(left, member))
  }
  return or([among(left, constants), ...others])
}
