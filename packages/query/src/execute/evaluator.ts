import { type Fields, invalid, type Value } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import { contains } from '../plan/references.ts'
import { Budget } from './budget.ts'
import { compileExpression } from './compile-expression.ts'
import { Program, siteAt } from './program.ts'
import type { Source, Stored } from './source.ts'

const needsDatabase = (): never => {
  throw invalid('Full-text search, related records and subqueries cannot be used here')
}

const NO_SOURCE: Source = {
  scan: needsDatabase,
  follow: needsDatabase,
  pause: needsDatabase,
  present: (_, data) => data,
}

/** Works out an expression for one record in memory, which it reads by the name `as`. Metadata needs the `row`. */
export function evaluator(expression: Expression, as: string): (data: Fields, row?: Stored) => Value {
  if (contains(expression, 'match') || contains(expression, 'subquery')) needsDatabase()
  const unlimited = Number.POSITIVE_INFINITY
  const program = new Program(NO_SOURCE, new Budget({ timeout: unlimited, memory: unlimited }))
  const slot = program.allocate(2)
  const evaluate = compileExpression(expression, siteAt(program, new Map([[as, { slot, isObject: true }]])))
  return (data, row) => {
    program.frame[slot] = data
    program.frame[slot + 1] = row
    return evaluate(program.frame)
  }
}
