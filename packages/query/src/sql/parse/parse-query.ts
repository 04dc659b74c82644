import type { Aliased, CommonTable, Node, QueryBody, QueryNode, SelectNode, Star, WindowNode } from '../syntax-tree.ts'
import { parseOrderBy, parseWindow } from './parse-call.ts'
import { parseArithmetic, parseExpression } from './parse-expression.ts'
import { parseFrom } from './parse-from.ts'
import type { SqlCursor } from './sql-cursor.ts'

export const parseQuery = (cursor: SqlCursor): QueryNode =>
  cursor.nested(() => {
    const at = cursor.offset
    const { readsStorePath } = cursor
    cursor.readsStorePath = false
    const query = { ...parseWith(cursor), body: parseCombination(cursor), orderBy: parseOrderBy(cursor) }
    cursor.readsStorePath = readsStorePath
    return { kind: 'query', ...query, ...parsePaging(cursor), at }
  })

function parseWith(cursor: SqlCursor): Pick<QueryNode, 'tables' | 'constants'> {
  const tables: CommonTable[] = []
  const constants = new Map<string, Node>()
  if (!cursor.accept('with')) return { tables, constants }
  const isRecursive = cursor.skip('recursive')
  cursor.list(() => {
    const at = cursor.offset
    if (!atCommonTable(cursor)) {
      const value = parseExpression(cursor)
      cursor.expect('as')
      return constants.set(cursor.identifier(), value)
    }
    const name = cursor.identifier()
    const columns = cursor.at('(') ? cursor.inParentheses(() => cursor.list(() => cursor.identifier())) : undefined
    cursor.expect('as')
    return tables.push({ name, columns, isRecursive, at, query: cursor.inParentheses(() => parseQuery(cursor)) })
  })
  return { tables, constants }
}

/** `name AS (` or `name (a, b) AS (`, as against `expression AS name`. */
function atCommonTable(cursor: SqlCursor): boolean {
  let ahead = 1
  if (cursor.peek(1).key === '(') {
    ahead = 3
    while (cursor.peek(ahead).key === ',') ahead += 2
    ahead++
  }
  return cursor.peek(ahead).key === 'as' && cursor.peek(ahead + 1).key === '('
}

/** INTERSECT binds tighter than UNION and EXCEPT. */
function parseCombination(
  cursor: SqlCursor,
  kinds: ('union' | 'except' | 'intersect')[] = ['union', 'except'],
): QueryBody {
  const side = (): QueryBody => {
    if (kinds[0] !== 'intersect') return parseCombination(cursor, ['intersect'])
    return cursor.at('(') ? cursor.inParentheses(() => parseQuery(cursor)) : parseSelect(cursor)
  }
  let left = side()
  for (;;) {
    const kind = kinds.find((each) => cursor.skip(each))
    if (!kind) return left
    const all = !cursor.accept('distinct') && cursor.accept('all')
    left = { kind, all, left, right: side() }
  }
}

function parsePaging(cursor: SqlCursor): Pick<QueryNode, 'limit' | 'offset'> {
  const limit = cursor.accept('limit') ? parseArithmetic(cursor) : undefined
  if (limit && cursor.skip(',')) return { offset: limit, limit: parseArithmetic(cursor) }
  const offset = cursor.accept('offset') ? parseArithmetic(cursor) : undefined
  if (offset && !cursor.skip('rows')) cursor.skip('row')
  return { offset, limit: limit ?? (offset && cursor.accept('limit') ? parseArithmetic(cursor) : undefined) }
}

function parseSelect(cursor: SqlCursor): SelectNode {
  cursor.expect('select')
  const distinct = cursor.skip('distinct')
  if (!distinct && cursor.at('all') && !/^(,|\.|from|as)$/.test(cursor.peek(1).key)) cursor.next()
  const columns = cursor.list(() => parseStar(cursor) ?? parseAliased(cursor))
  const from = cursor.accept('from') ? parseFrom(cursor) : []
  const where = cursor.accept('where') ? parseExpression(cursor) : undefined
  let groupBy: SelectNode['groupBy'] = []
  if (cursor.accept('group', 'by')) groupBy = cursor.skip('all') ? 'all' : cursor.list(() => parseExpression(cursor))
  const having = cursor.accept('having') ? parseExpression(cursor) : undefined
  const windows = new Map<string, WindowNode>()
  if (cursor.skip('window'))
    cursor.list(() => {
      const name = cursor.name().text
      cursor.expect('as')
      return windows.set(name, parseWindow(cursor))
    })
  const qualify = cursor.skip('qualify') ? parseExpression(cursor) : undefined
  return { kind: 'select', distinct, columns, from, where, groupBy, having, qualify, windows }
}

function parseStar(cursor: SqlCursor): Star | undefined {
  const at = cursor.offset
  const table = cursor.peek(1).key === '.' && cursor.peek(2).key === '*' ? cursor.identifier() : undefined
  if (!(table === undefined ? cursor.skip('*') : cursor.skip('.', '*'))) return undefined
  const excepts = cursor.at('except', '(') && cursor.peek(2).key !== 'select' && cursor.skip('except')
  return {
    star: true,
    table,
    at,
    except: excepts ? cursor.inParentheses(() => cursor.list(() => cursor.identifier())) : [],
  }
}

export function parseAliased(cursor: SqlCursor): Aliased {
  const first = cursor.peek()
  const value = parseExpression(cursor)
  return { value, text: cursor.since(first), alias: cursor.alias() }
}
