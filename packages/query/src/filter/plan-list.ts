import {
  addTo,
  expectArray,
  expectInteger,
  expectName,
  expectObject,
  expectOneOf,
  expectText,
  invalid,
  optional,
  type Path,
  suggest,
} from '@coffer/protocol'
import { field, meta, scanRecords } from '../plan/build.ts'
import type { Column, Expression } from '../plan/expression.ts'
import type { Query, SortKey } from '../plan/query.ts'
import { isDescending } from '../where/plan-order.ts'
import { scoreOf } from '../where/score-of.ts'
import { LISTED_COLUMNS, listedPath } from './filter-field.ts'
import { planFilter } from './plan-filter.ts'

const DEFAULT_LIMIT = 50
const MAX_LIMIT = 1000
const SCORE = '_search_score'

const at = ([column, ...path]: Path) =>
  column === 'data' ? field('record', path) : meta('record', LISTED_COLUMNS.get(column!)!)

const named = (name: string) => at(listedPath(name))

/** `records.list`: one page of a collection, as `{ id, collection, data, … }`. */
export function planList(collection: string, input: unknown): Query & { limit: number; offset: number } {
  const query = expectObject(input ?? {}, 'The query', [
    'filter',
    'sort',
    'limit',
    'offset',
    'after',
    'fields',
    'timeout',
  ])
  const where = optional(planFilter, query.filter, named)
  const score = where && scoreOf(where)
  const fields = readNames(query.fields, 'fields')
  const paths = (fields.length ? fields : ['id', 'collection', 'data', ...LISTED_COLUMNS.keys()]).map(listedPath)
  return {
    from: [scanRecords('record', [collection])],
    where,
    select: [...project(paths, 0), ...(score ? [{ name: SCORE, value: score }] : [])],
    orderBy: planSort(query.sort, (name) => (name === SCORE && score) || named(name)),
    offset: optional(expectInteger, query.offset, 'offset') ?? 0,
    limit: Math.min(optional(expectInteger, query.limit, 'limit') ?? DEFAULT_LIMIT, MAX_LIMIT),
  }
}

/** `records.aggregate`: a row for each group, or one for all. */
export function planAggregation(collection: string, input: unknown): Query {
  const known = ['aggregations', 'group_by', 'filter', 'sort', 'limit', 'offset', 'timeout']
  const query = expectObject(input, 'The query', known)
  const columns = new Map(readNames(query.group_by, 'group_by').map((name) => [name, named(name)]))
  const groupBy = [...columns.values()]
  for (const [i, entry] of expectArray(query.aggregations, 'aggregations').entries()) {
    const what = `aggregations[${i}]`
    const { fn, field, alias } = expectObject(entry, what, ['fn', 'field', 'alias'])
    const name = expectOneOf(fn, `${what}.fn`, ['count', 'sum', 'avg', 'min', 'max'])
    const args = name === 'count' && (field ?? '*') === '*' ? [] : [named(expectText(field, `${what}.field`))]
    const column = expectName(alias, `${what}.alias`)
    if (columns.has(column)) throw invalid(`${what}.alias: two columns are called ${JSON.stringify(column)}`)
    columns.set(column, { kind: 'aggregate', name, args })
  }
  if (columns.size === 0) throw invalid('aggregations must not be empty', { path: 'aggregations' })
  return {
    from: [scanRecords('record', [collection])],
    where: optional(planFilter, query.filter, named),
    groupBy: groupBy.length ? groupBy : undefined,
    select: [...columns].map(([name, value]) => ({ name, value })),
    orderBy: planSort(query.sort, (name) => {
      const value = columns.get(name) ?? columns.get(name.startsWith('data.') ? name.slice(5) : `data.${name}`)
      if (value) return value
      throw invalid(`sort: no alias or group is called ${JSON.stringify(name)}.${suggest(name, columns.keys())}`)
    }),
    offset: optional(expectInteger, query.offset, 'offset'),
    limit: optional(expectInteger, query.limit, 'limit'),
  }
}

function readNames(input: unknown, what: string): string[] {
  if (typeof input === 'string') return input.split(',').flatMap((name) => name.trim() || [])
  return expectArray(input ?? [], what).map((name) => expectText(name, `Each of ${what}`))
}

function planSort(input: unknown, lookUp: (name: string) => Expression): SortKey[] | undefined {
  const keys = [input ?? []].flat().map((key) => {
    const { field, direction, order } = expectObject(key, 'sort', ['field', 'direction', 'order'])
    const value = lookUp(expectText(field, 'sort.field'))
    return { value, descending: isDescending(direction ?? order ?? 'asc', 'sort.direction') }
  })
  return keys.length ? keys : undefined
}

/** Columns that hold just these paths, nested as they are in a record. */
function project(paths: readonly Path[], depth: number): Column[] {
  const byStep = new Map<string, Path[]>()
  for (const path of paths) addTo(byStep, path[depth]!, path)
  return [...byStep].map(([name, under]) => {
    const whole = under.find((path) => path.length === depth + 1)
    return { name, value: whole ? at(whole) : { kind: 'object', columns: project(under, depth + 1) } }
  })
}
