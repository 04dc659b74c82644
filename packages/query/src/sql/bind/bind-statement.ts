import type { Value } from '@coffer/protocol'
import { META_FIELDS } from '../../plan/build.ts'
import type { Destination, Mutation, Target } from '../../plan/mutation.ts'
import type { Query } from '../../plan/query.ts'
import type { Name, Parameter, ParsedStatement, StatementNode, TableName } from '../syntax-tree.ts'
import { bindCondition, bindValue } from './bind-expression.ts'
import { bindStoredTable, systemTableNamed } from './bind-from.ts'
import { asQuery, bindQuery } from './bind-query.ts'
import { specialWord, USER_WORDS } from './relations.ts'
import { isQualified } from './resolve-name.ts'
import { Binder, type Catalog, newScope, type Scope } from './scope.ts'

const WRITABLE_META = ['id', 'ownerId', 'externalId', 'externalSource'] as const

/** Turns a statement into its plan. `values` holds a value for each of its parameters. */
export function bindStatement(
  text: string,
  { node, parameters }: ParsedStatement,
  values: ReadonlyMap<Parameter, Value>,
  catalog: Catalog,
): Query | Mutation {
  const binder = new Binder(
    text,
    catalog,
    values,
    parameters.some(({ name }) => name === 'account_id'),
  )
  const scope = newScope(binder)
  if (node.kind === 'query') return asQuery(bindQuery(node, scope), binder.freshName())
  if (node.kind === 'insert') return bindInsert(node, scope)

  const target = targetOf(node.table, scope)
  const as = enter(node.table, node.alias, scope)
  const where = bindCondition(node.where, scope)
  if (node.kind === 'delete') return { kind: 'delete', target, as, where }
  const destinations = destinationsOf(
    node.set.map(({ column }) => (isQualified(column, scope) ? { ...column, parts: column.parts.slice(1) } : column)),
    node.table,
    scope,
  )
  const set = node.set.map(({ value }, i) => ({ to: destinations[i]!, value: bindValue(value, scope) }))
  return { kind: 'update', target, as, where, set }
}

function enter(table: TableName, alias: string | undefined, scope: Scope): string {
  const { step, relation } = bindStoredTable(table, scope)
  scope.level.steps.push(step)
  scope.level.relations.push({
    ...relation,
    alias: alias ?? (table.kind === 'named' ? table.name : undefined),
    merged: [],
  })
  return step.as
}

function bindInsert({ table, columns, rows }: Extract<StatementNode, { kind: 'insert' }>, scope: Scope): Mutation {
  const target = targetOf(table, scope)
  const destinations = columns && destinationsOf(columns, table, scope)
  if ('kind' in rows) {
    const bound = bindQuery(rows, scope)
    if (bound.isOpen && columns)
      throw scope.binder.error(rows.at, 'name the columns of this query, since those of * have no fixed order')
    const query = asQuery(bound, scope.binder.freshName())
    // The copies that `*` makes are new records, with ids of their own.
    const select = query.select.flatMap((column) =>
      column.name === undefined
        ? { ...column, except: [...(column.except ?? []), '__id'] }
        : bound.isOpen && column.name === '__id'
          ? []
          : column,
    )
    return { kind: 'insert', target, rows: { query: { ...query, select }, columns: destinations } }
  }
  if (table.kind === 'path') enter(table, undefined, scope)
  const assignments = rows.map((row) =>
    row.map((value, i) => ({ to: destinations![i]!, value: bindValue(value, scope) })),
  )
  return { kind: 'insert', target, rows: assignments }
}

function targetOf(table: TableName, scope: Scope): Target {
  if (systemTableNamed(table, scope))
    throw scope.binder.error(table.at, 'system tables are read-only. Write to a collection by its name.')
  if (table.kind === 'named') return { kind: 'records', collection: table.name }
  const { workspace, collection } = table
  return collection === undefined ? { kind: 'users', workspace } : { kind: 'records', workspace, collection }
}

function destinationsOf(columns: readonly Name[], table: TableName, { binder }: Scope): Destination[] {
  const seen = new Set<string>()
  return columns.map(({ parts, at }) => {
    const to = destinationOf(parts, table)
    const name = JSON.stringify(parts.join('.'))
    if (!to) throw binder.error(at, `${name} is kept by the database, and cannot be written`)
    if (seen.size === seen.add(JSON.stringify(to)).size) throw binder.error(at, `${name} is given twice`)
    return to
  })
}

function destinationOf(path: readonly string[], table: TableName): Destination | undefined {
  if (table.kind === 'path') {
    const word = specialWord(path)
    if (word === 'updated') return undefined
    if (word === 'id') return word
    if (table.collection === undefined) return USER_WORDS.includes(word) ? [word] : ['attributes', ...path]
    if (word === 'ownerid') return 'ownerId'
  }
  const meta = META_FIELDS.get(path[0]!)
  return meta ? WRITABLE_META.find((name) => name === meta && path.length === 1) : path
}
