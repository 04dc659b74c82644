import type { Path } from '@coffer/protocol'
import { call, literal } from '../plan/build.ts'
import type { Column, Expression } from '../plan/expression.ts'
import type { BucketCursor } from './bucket-cursor.ts'
import { AGGREGATES } from './keywords.ts'
import { parseCondition } from './parse-condition.ts'
import { parseValue } from './parse-value.ts'
import type { Get } from './statement.ts'

/** What follows the word `get`. */
export function parseGet(cursor: BucketCursor): Get {
  const names: string[] = []
  const value = () => parseValue(cursor, { onField: (path: Path) => names.push(path[0]!) })
  const end = cursor.at('head', '(') || cursor.at('tail', '(') ? cursor.next().key : undefined
  const size = end === undefined ? undefined : cursor.between('(', ')', () => cursor.whole())
  const columns = end ? ['*' as const] : parseColumns(cursor, value)
  cursor.expect('from')
  const bucket = cursor.bucket()
  const where = cursor.accept('where') ? parseCondition(cursor) : undefined

  const sortKey = () => {
    const { type, text } = cursor.peek()
    if (type !== 'word' && type !== 'name') throw cursor.unexpected('the name of a field')
    const column = !['.', '('].includes(cursor.peek(1).key) && columns.find((it) => it !== '*' && it.name === text)
    const key = column && column !== '*' && cursor.next() ? column.value : value()
    return { value: key, descending: !cursor.accept('asc') && cursor.accept('desc') }
  }
  const orderBy = cursor.accept('order', 'by') ? cursor.list(sortKey) : undefined
  if (end) return { kind: 'get', bucket, columns, names, where, orderBy, limit: size, fromEnd: end === 'tail' }
  const limit = cursor.accept('limit') ? cursor.whole() : undefined
  const offset = cursor.accept('offset') ? cursor.whole() : undefined
  return { kind: 'get', bucket, columns, names, where, orderBy, limit, offset }
}

function parseColumns(cursor: BucketCursor, value: () => Expression): (Column | '*')[] {
  const atAggregate = () => AGGREGATES.includes(cursor.peek().key) && cursor.peek(1).key === '('
  const aggregating = atAggregate()
  return cursor.list(() => {
    if (atAggregate() !== aggregating) throw cursor.error('aggregates cannot be mixed with plain fields')
    if (cursor.accept('*')) return '*'
    if (cursor.at('from') && ![',', 'from'].includes(cursor.peek(1).key)) throw cursor.unexpected('"*" or a field')
    const column = aggregating ? parseAggregate(cursor, value) : titled(cursor, value)
    return cursor.accept('as') ? { ...column, name: cursor.name().text } : column
  })
}

/** A field is titled by its path, and anything else by the text that was typed. */
function titled(cursor: BucketCursor, parse: () => Expression) {
  const first = cursor.peek()
  const value = parse()
  return { name: value.kind === 'field' ? value.path.join('.') : cursor.since(first).replaceAll('`', ''), value }
}

function parseAggregate(cursor: BucketCursor, parse: () => Expression): { name: string; value: Expression } {
  const fn = cursor.next().key
  const argument = cursor.between('(', ')', () =>
    fn === 'count' && cursor.accept('*') ? undefined : titled(cursor, parse),
  )
  const name = `${fn}(${argument?.name ?? '*'})`
  const takesAny = fn === 'count' || fn === 'min' || fn === 'max'
  const args = argument ? [takesAny ? argument.value : call('expectNumber', argument.value, literal(name))] : []
  const value: Expression = { kind: 'aggregate', name: fn === 'stddev' ? 'stddevPop' : fn, args }
  return { name, value: fn === 'sum' ? call('coalesce', value, literal(0)) : value }
}
