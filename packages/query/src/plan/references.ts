import type { Path } from '@coffer/protocol'
import { addTo } from '@coffer/protocol'
import type { Expression, Match, MetaName } from './expression.ts'
import type { Query, RowSet, Step } from './query.ts'

/** A use of a name that is bound further out. */
export interface Reference {
  readonly of: string
  /** Left out where no field is read: for metadata, links and full-text search. */
  readonly path?: Path
  readonly match?: Match
  readonly meta?: MetaName
}

export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return expression.operands
    case 'not':
      return [expression.operand]
    case 'compare':
      return [expression.left, expression.right]
    case 'in':
      return [expression.operand, expression.list]
    case 'some':
      return [expression.field, expression.test]
    case 'call':
      return expression.args
    case 'lambda':
      return [expression.body]
    case 'case':
      return expression.branches
        .map(({ when }) => when)
        .concat(
          expression.branches.map(({ value }) => value),
          expression.otherwise,
        )
    case 'object':
      return expression.columns.map(({ value }) => value)
    case 'aggregate':
      return expression.filter ? [...expression.args, expression.filter] : expression.args
    case 'window':
      return [
        ...childrenOf({ ...expression.call, kind: 'aggregate' }),
        ...expression.partitionBy,
        ...expression.orderBy.map(({ value }) => value),
      ]
    default:
      return []
  }
}

/** Does not look into subqueries. */
export const contains = (expression: Expression, kind: Expression['kind']): boolean =>
  expression.kind === kind || childrenOf(expression).some((child) => contains(child, kind))

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (!condition) return []
  return condition.kind === 'and' ? condition.operands.flatMap(conjunctsOf) : [condition]
}

export function referencesOf(expression: Expression): Reference[] {
  const found: Reference[] = []
  collect(expression, found)
  return found
}

/** Into one list, since a condition may have tens of thousands of terms. */
function collect(expression: Expression, found: Reference[]): void {
  switch (expression.kind) {
    case 'literal':
      break
    case 'field':
      found.push(expression)
      if (expression.path.length > 1) found.push({ of: expression.of, path: [expression.path.join('.')] })
      break
    case 'meta':
      found.push({ of: expression.of, meta: expression.name })
      break
    case 'record':
      found.push({ of: expression.of, path: [] })
      break
    case 'match':
      found.push({ of: expression.field.of, match: expression })
      break
    case 'some':
      collect(expression.field, found)
      for (const inner of referencesOf(expression.test)) {
        if (inner.of !== expression.as) found.push(inner)
        else if (inner.path?.length)
          found.push({ of: expression.field.of, path: [...expression.field.path, ...inner.path] })
      }
      break
    case 'lambda':
      append(found, without(expression.parameters, referencesOf(expression.body)))
      break
    case 'subquery':
      append(found, outerReferences(expression.query))
      break
    default:
      for (const child of childrenOf(expression)) collect(child, found)
  }
}

function append(found: Reference[], more: readonly Reference[]): void {
  for (const reference of more) found.push(reference)
}

/** All but those of `select`, which can wait until the page is known. */
export function referencesBeforeSelect(query: Query): Reference[] {
  const { from, where, groupBy = [], having, qualify, orderBy = [] } = query
  const expressions = [
    ...from.map(({ on }) => on),
    where,
    ...groupBy,
    having,
    qualify,
    ...orderBy.map(({ value }) => value),
  ]
  return [...from.flatMap(stepReferences), ...expressions.flatMap((each) => (each ? referencesOf(each) : []))]
}

export const referencesInSelect = (query: Query): Reference[] =>
  query.select.flatMap(({ value }) => referencesOf(value))

/** What `select` reads of its own steps in order to give these paths of its columns. */
export function referencesBehind({ select }: Query, paths: readonly Path[]): Reference[] {
  const inColumn = new Map<string | undefined, Path[]>()
  for (const [name, ...rest] of paths) addTo(inColumn, name, rest)
  return select.flatMap(({ name, value }) => {
    if (value.kind !== 'field') return []
    const read = name === undefined ? paths : (inColumn.get(name) ?? [])
    return read.map((path) => ({ of: value.of, path: [...value.path, ...path] }))
  })
}

const known = new WeakMap<Query, Reference[]>()

export function outerReferences(query: Query): Reference[] {
  let references = known.get(query)
  if (!references) {
    const names = query.from.map((step) => step.as)
    references = without(names, [...referencesBeforeSelect(query), ...referencesInSelect(query)])
    known.set(query, references)
  }
  return references
}

/** What a step's rows depend on, its `on` aside. */
export function stepReferences(step: Step): Reference[] {
  if (step.kind === 'scan') return []
  if (step.kind === 'related') return [{ of: step.from }]
  return step.kind === 'unnest' ? referencesOf(step.array) : rowSetReferences(step.rows)
}

function rowSetReferences(rows: RowSet): Reference[] {
  if (rows.kind === 'query') return outerReferences(rows.query)
  if (rows.kind === 'previous') return [{ of: rows.name }]
  if (rows.kind === 'recursive') return without([rows.name], [rows.seed, rows.next].flatMap(rowSetReferences))
  return [rows.left, rows.right].flatMap(rowSetReferences)
}

const without = (names: readonly string[], references: Reference[]) =>
  references.filter(({ of }) => !names.includes(of))
