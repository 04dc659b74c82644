import { type Path, suggest } from '@coffer/protocol'
import { call, literal, meta, recordField } from '../plan/build.ts'
import type { Expression } from '../plan/expression.ts'
import type { BucketCursor } from './bucket-cursor.ts'
import { TEXT_FUNCTIONS } from './keywords.ts'
import { HASH, ROW } from './statement.ts'

/** How a value is read where it stands. */
export interface ValueRules {
  /** Is told each field that is read. Left out where there is no row to read. */
  readonly onField?: (path: Path) => void
  /** It will be stored, so an operand of the wrong type is an error, where it would otherwise give null. */
  readonly isStored?: boolean
}

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
  ['__null__', null],
])
const RESERVED = ['and', 'or', 'like', 'is', 'not']
const LEVELS = [
  new Map([
    ['+', 'plus'],
    ['-', 'minus'],
  ]),
  new Map([
    ['*', 'multiply'],
    ['/', 'divide'],
    ['%', 'modulo'],
  ]),
]

export const rowField = (path: Path) =>
  path.length === 1 && path[0] === HASH ? meta(ROW, 'id') : recordField(ROW, path)

export function parseValue(cursor: BucketCursor, rules: ValueRules, level = 0): Expression {
  const operators = LEVELS[level]
  if (!operators) return parseOperand(cursor, rules)
  let value = parseValue(cursor, rules, level + 1)
  while (operators.has(cursor.peek().key)) {
    const { key } = cursor.next()
    const operands = [value, parseValue(cursor, rules, level + 1)]
    value = call(operators.get(key)!, ...operands.map((operand) => checked('expectNumber', operand, `"${key}"`, rules)))
  }
  return value
}

const checked = (check: string, operand: Expression, what: string, { isStored }: ValueRules) =>
  isStored ? call(check, operand, literal(what)) : operand

function parseOperand(cursor: BucketCursor, rules: ValueRules): Expression {
  const token = cursor.peek()
  if (token.type === 'string') return literal(cursor.next().text)
  if (token.type === 'number') return literal(cursor.number())
  if (CONSTANTS.has(token.key)) return literal(CONSTANTS.get(cursor.next().key) ?? null)
  if (cursor.accept('?')) return literal(cursor.parameter(null))
  if (cursor.accept('-')) {
    if (cursor.peek().type === 'number') return literal(-cursor.number() || 0)
    return cursor.nested(() => call('negate', checked('expectNumber', parseOperand(cursor, rules), '"-"', rules)))
  }
  if (cursor.at('(')) return cursor.between('(', ')', () => parseValue(cursor, rules))
  if (cursor.at('['))
    return { kind: 'call', name: 'array', args: cursor.items('[', ']', () => parseValue(cursor, rules)) }
  if (token.type === 'word' && cursor.peek(1).key === '(') return parseCall(cursor, rules)
  const isName = token.type === 'name' || (token.type === 'word' && !RESERVED.includes(token.key))
  if (!isName || !rules.onField) throw cursor.unexpected(rules.onField ? 'a field or a value' : 'a value')
  const path = cursor.path()
  rules.onField(path)
  return rowField(path)
}

function parseCall(cursor: BucketCursor, rules: ValueRules): Expression {
  const { key, text } = cursor.peek()
  if (!TEXT_FUNCTIONS.includes(key))
    throw cursor.error(`the function ${JSON.stringify(text)} cannot be used here.${suggest(text, TEXT_FUNCTIONS)}`)
  cursor.next()
  return cursor.between('(', ')', () => {
    const { type, key: first } = cursor.peek()
    if (type === 'number' || CONSTANTS.has(first)) throw cursor.unexpected('text')
    return call(key, checked('expectText', parseValue(cursor, rules), key, rules))
  })
}
