import { unitNamed } from '../../functions/calendar.ts'
import type { Node, OrderNode, WindowNode } from '../syntax-tree.ts'
import { parseExpression } from './parse-expression.ts'
import { callNode, literalNode, parseTypeName } from './parse-operand.ts'
import type { SqlCursor } from './sql-cursor.ts'

const TRIMS = new Map([
  ['both', 'trim'],
  ['leading', 'trimLeft'],
  ['trailing', 'trimRight'],
])

export function parseCall(cursor: SqlCursor): Node {
  const { text: name, key, start: at } = cursor.next()
  cursor.expect('(')
  const worded = parseWordedCall(cursor, key, at)
  if (worded) {
    cursor.expect(')')
    return worded
  }
  let { args, distinct } = parseArguments(cursor)
  let parameters: Node[] | undefined
  if (cursor.skip('(')) {
    parameters = args
    ;({ args, distinct } = parseArguments(cursor))
  }
  const filter = cursor.skip('filter', '(', 'where') ? parseExpression(cursor) : undefined
  if (filter) cursor.expect(')')
  const over = cursor.skip('over') ? parseWindow(cursor) : undefined
  return { kind: 'call', name, args, parameters, distinct, filter, over, at }
}

/** The calls of standard SQL that have keywords between their arguments. */
function parseWordedCall(cursor: SqlCursor, name: string, at: number): Node | undefined {
  if (name === 'cast') {
    const value = parseExpression(cursor)
    if (cursor.accept('as')) return callNode(name, at, value, literalNode(parseTypeName(cursor)))
    cursor.expect(',')
    return callNode(name, at, value, parseExpression(cursor))
  }
  const unit = name.startsWith('tointerval') && unitNamed(name.slice('tointerval'.length))
  if (unit) return { kind: 'interval', count: parseExpression(cursor), unit, at }
  if (name === 'extract') {
    const part = cursor.name('a part of a date, such as YEAR,').text
    cursor.expect('from')
    return callNode(part, at, parseExpression(cursor))
  }
  if (name === 'substring') {
    const args = [parseExpression(cursor)]
    while (cursor.accept(',') || cursor.skip(args.length === 1 ? 'from' : 'for')) args.push(parseExpression(cursor))
    return { kind: 'call', name, args, at }
  }
  if (name !== 'trim' || !TRIMS.has(cursor.peek().key) || cursor.at(cursor.peek().key, ')')) return undefined
  const trim = TRIMS.get(cursor.next().key)!
  const characters = cursor.at('from') ? literalNode(' ') : parseExpression(cursor)
  cursor.expect('from')
  return callNode(trim, at, parseExpression(cursor), characters)
}

function parseArguments(cursor: SqlCursor): { args: Node[]; distinct: boolean } {
  const distinct = cursor.skip('distinct')
  const args = cursor.skip('*') || cursor.at(')') ? [] : cursor.longList(() => parseArgument(cursor))
  cursor.expect(')')
  return { args, distinct }
}

function parseArgument(cursor: SqlCursor): Node {
  const node = parseExpression(cursor)
  if (!cursor.at('->')) return node
  const parameters = (node.kind === 'tuple' ? node.members : [node]).map((member) => {
    if (member.kind !== 'name' || member.parts.length > 1) throw cursor.error('expected plain names before "->"')
    return member.parts[0]!
  })
  cursor.next()
  return { kind: 'lambda', parameters, body: parseExpression(cursor) }
}

export function parseWindow(cursor: SqlCursor): WindowNode {
  if (!cursor.at('('))
    return { base: cursor.name('"(" or a window').text, partitionBy: [], orderBy: [], frame: undefined }
  return cursor.inParentheses(() => ({
    base: /^(partition|order|rows|range|\))$/.test(cursor.peek().key) ? undefined : cursor.name('a window').text,
    partitionBy: cursor.accept('partition', 'by') ? cursor.list(() => parseExpression(cursor)) : [],
    orderBy: parseOrderBy(cursor),
    frame: parseFrame(cursor),
  }))
}

export function parseOrderBy(cursor: SqlCursor): OrderNode[] {
  if (!cursor.accept('order', 'by')) return []
  return cursor.list(() => {
    const value = parseExpression(cursor)
    const descending = !cursor.accept('asc') && cursor.accept('desc')
    const placesNulls = cursor.skip('nulls')
    const nullsFirst = placesNulls && cursor.accept('first')
    if (placesNulls && !nullsFirst) cursor.expect('last')
    return { value, descending, nullsFirst }
  })
}

function parseFrame(cursor: SqlCursor): WindowNode['frame'] {
  const unit = cursor.accept('rows') ? 'rows' : cursor.accept('range') ? 'range' : undefined
  if (!unit) return undefined
  const bound = () => {
    if (cursor.accept('current', 'row')) return 0
    const distance = cursor.accept('unbounded')
      ? Number.POSITIVE_INFINITY
      : Number(cursor.number('a number, UNBOUNDED or CURRENT ROW'))
    if (unit === 'rows' && distance % 1 > 0) throw cursor.error('expected a whole number of rows', cursor.peek(-1))
    if (cursor.accept('preceding')) return -distance
    cursor.expect('following')
    return distance
  }
  if (!cursor.accept('between')) return { unit, start: bound(), end: 0 }
  const start = bound()
  cursor.expect('and')
  return { unit, start, end: bound() }
}
