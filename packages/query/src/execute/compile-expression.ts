import { eachLeaf, type Fields, invalid, isFields, setField, type Value } from '@coffer/protocol'
import type { Column, Expression, Field, MetaName, Some } from '../plan/expression.ts'
import { holds } from '../values/compare.ts'
import { readPath } from '../values/read-path.ts'
import { compileCall } from './compile-call.ts'
import { compileComparison, compileMembership } from './compile-comparison.ts'
import { compileSubquery } from './compile-subquery.ts'
import { bindingOf, type Site } from './program.ts'
import type { Stored } from './source.ts'
import type { Evaluate, Frame } from './stream.ts'

const META: Record<MetaName, (row: Stored) => Value> = {
  id: (row) => row.id,
  collection: (row) => row.table.name,
  workspace: (row) => row.table.workspace,
  version: (row) => row.version,
  created: (row) => new Date(row.created).toISOString(),
  updated: (row) => new Date(row.updated).toISOString(),
  ownerId: (row) => row.ownerId ?? null,
  externalId: (row) => row.externalId ?? null,
  externalSource: (row) => row.externalSource ?? null,
  deleted: (row) => row.deleted,
  order: (row) => row.order,
}

export function compileExpression(expression: Expression, site: Site): Evaluate {
  const compile = (inner: Expression) => compileExpression(inner, site)
  const ofRow = (name: string, read: (row: Stored, data: Fields) => Value): Evaluate => {
    const { slot } = bindingOf(site, name)
    return (frame) => (frame[slot + 1] ? read(frame[slot + 1], frame[slot]) : null)
  }
  switch (expression.kind) {
    case 'literal':
      return () => expression.value
    case 'field':
      return compileField(expression, site)
    case 'meta':
      return ofRow(expression.of, META[expression.name])
    case 'record':
      return ofRow(expression.of, (row, data) => site.program.source.present(row, data))
    case 'match': {
      const binding = bindingOf(site, expression.field.of)
      return ofRow(expression.field.of, (row) => {
        const score = binding.reader!.score(expression, row)
        return expression.score ? (score ?? null) : score !== undefined
      })
    }
    case 'and':
    case 'or':
      return connect(expression.operands.map(compile), expression.kind === 'or')
    case 'not': {
      const operand = compile(expression.operand)
      return (frame) => {
        const value = operand(frame)
        return value === null ? null : !holds(value)
      }
    }
    case 'compare':
      return compileComparison(expression, compile(expression.left), compile(expression.right))
    case 'in':
      return compileMembership(expression, compile(expression.operand), compile(expression.list))
    case 'some':
      return compileSome(expression, site)
    case 'call':
      return compileCall(expression.name, expression.args, site)
    case 'case': {
      const branches = expression.branches.map(({ when, value }) => ({ when: compile(when), value: compile(value) }))
      const otherwise = compile(expression.otherwise)
      return (frame) => {
        for (const { when, value } of branches) if (holds(when(frame))) return value(frame)
        return otherwise(frame)
      }
    }
    case 'object':
      return compileColumns(expression.columns, site)
    case 'subquery':
      return compileSubquery(expression, site)
    case 'aggregate':
      if (site.aggregate) return site.aggregate(expression)
      throw invalid(`The aggregate ${expression.name} cannot stand in a condition on rows, a group key or an aggregate`)
    case 'window':
      if (site.window) return site.window(expression)
      throw invalid('A window function can stand only among the columns or in the order')
    case 'lambda':
      throw invalid('A lambda can only be the first argument of an array function')
  }
}

export function compileCondition(conditions: readonly Expression[], site: Site): (frame: Frame) => boolean {
  const tests = conditions.map((condition) => compileExpression(condition, site))
  const [only] = tests
  if (only && tests.length === 1) return (frame) => holds(only(frame))
  return (frame) => {
    for (let i = 0; i < tests.length; i++) if (!holds(tests[i]!(frame))) return false
    return true
  }
}

export function compileColumns(columns: readonly Column[], site: Site): (frame: Frame) => Fields {
  const compiled = columns.map((column) => ({
    name: column.name,
    except: column.name === undefined ? column.except : undefined,
    evaluate: compileExpression(column.value, site),
  }))
  // A whole record is a new object already.
  const [only] = columns
  if (columns.length === 1 && only!.name === undefined && !only!.except?.length && only!.value.kind === 'record')
    return (frame) => (compiled[0]!.evaluate(frame) as Fields | null) ?? {}
  return (frame) => {
    const row: Fields = {}
    for (const { name, except, evaluate } of compiled) {
      const value = evaluate(frame)
      if (name !== undefined) setField(row, name, value)
      else if (isFields(value))
        for (const key of Object.keys(value)) if (!except?.includes(key)) setField(row, key, value[key]!)
    }
    return row
  }
}

function compileField({ of, path }: Field, site: Site): Evaluate {
  const { slot, isObject } = bindingOf(site, of)
  const [name] = path
  if (name === undefined) return (frame) => frame[slot]
  // A name that no prototype has needs no check that it is the object's own.
  if (isObject && path.length === 1 && !(name in Object.prototype)) return (frame) => frame[slot]?.[name] ?? null
  if (!isObject || path.length === 1) return (frame) => readPath(frame[slot], path)
  const dotted = [path.join('.')]
  return (frame) => readPath(frame[slot], path) ?? readPath(frame[slot], dotted)
}

/** `decisive` is the value that settles it: true for `or`, and false for `and`. */
function connect(operands: Evaluate[], decisive: boolean): Evaluate {
  return (frame) => {
    let result: boolean | null = !decisive
    for (let i = 0; i < operands.length; i++) {
      const value = operands[i]!(frame)
      if (value === null) result = null
      else if (holds(value) === decisive) return decisive
    }
    return result
  }
}

function compileSome({ field, as, test }: Some, site: Site): Evaluate {
  const slot = site.program.allocate()
  const read = compileField(field, site)
  const passes = compileExpression(test, { ...site, names: new Map(site.names).set(as, { slot, isParameter: true }) })
  const passesAny = (frame: Frame, values: Value[]) => {
    let found = false
    eachLeaf(values, [], (leaf) => {
      frame[slot] = leaf
      found ||= holds(passes(frame))
    })
    return found
  }
  return (frame) => {
    const value = read(frame)
    if (value === null) return null
    if (Array.isArray(value)) return passesAny(frame, value)
    frame[slot] = value
    return holds(passes(frame))
  }
}
