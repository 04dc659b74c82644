import type { ParsedStatement, StatementNode } from '../syntax-tree.ts'
import { parseExpression, parseValue } from './parse-expression.ts'
import { parseColumnName, parseTableName } from './parse-from.ts'
import { parseQuery } from './parse-query.ts'
import { SqlCursor } from './sql-cursor.ts'

/** Gives at least one statement, or throws. */
export function parseSql(text: string): ParsedStatement[] {
  const cursor = new SqlCursor(text)
  const statements: ParsedStatement[] = []
  do {
    if (cursor.skip(';')) continue
    Object.assign(cursor, { tables: [], parameters: [], readsStorePath: false })
    statements.push({ node: parseStatement(cursor), tables: cursor.tables, parameters: cursor.parameters })
    if (!cursor.done) cursor.expect(';')
  } while (!cursor.done || statements.length === 0)
  return statements
}

function parseStatement(cursor: SqlCursor): StatementNode {
  if (cursor.atQuery || cursor.at('(')) return parseQuery(cursor)
  if (cursor.accept('insert', 'into')) return parseInsert(cursor)
  const kind = cursor.accept('update') ? 'update' : cursor.accept('delete') ? 'delete' : undefined
  if (!kind) {
    cursor.accept('select')
    throw cursor.unexpected()
  }
  if (kind === 'delete') cursor.skip('from')
  const table = parseTableName(cursor)
  // Without AS, a mistyped WHERE could pass for an alias, and every record would be deleted.
  const alias = cursor.at('as') || /^(set|where)$/.test(cursor.peek(1).key) ? cursor.alias() : undefined
  if (kind === 'update') cursor.expect('set')
  const set = kind === 'update' ? cursor.list(() => parseAssignment(cursor)) : []
  return { kind, table, alias, set, where: cursor.accept('where') ? parseExpression(cursor) : undefined }
}

function parseAssignment(cursor: SqlCursor) {
  const column = parseColumnName(cursor)
  cursor.expect('=')
  return { column, value: parseValue(cursor) }
}

function parseInsert(cursor: SqlCursor): StatementNode {
  const table = parseTableName(cursor)
  const hasColumns = cursor.at('(') && !cursor.at('(', 'select')
  const columns = hasColumns ? cursor.inParentheses(() => cursor.list(() => parseColumnName(cursor))) : undefined
  if (cursor.atQuery || cursor.at('(')) return { kind: 'insert', table, columns, rows: parseQuery(cursor) }
  if (!columns) throw cursor.unexpected('the columns in parentheses')
  cursor.expect('values')
  const rows = cursor.longList(() => {
    const first = cursor.peek()
    const values = cursor.inParentheses(() => cursor.list(() => parseValue(cursor)))
    if (values.length !== columns.length)
      throw cursor.error(`expected ${columns.length} values but found ${values.length}`, first, 'VALIDATION_ERROR')
    return values
  })
  return { kind: 'insert', table, columns, rows }
}
