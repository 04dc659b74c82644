import { type Fields, invalid, type Value } from '@coffer/protocol'
import type { Subquery } from '../plan/expression.ts'
import { outerReferences } from '../plan/references.ts'
import { weigh } from './budget.ts'
import { compileQuery } from './compile-query.ts'
import { bindingOf, type Site } from './program.ts'
import { drain, type Evaluate, type Task } from './stream.ts'

/** A subquery that reads no outer row runs once. */
export function compileSubquery({ gives, query }: Subquery, site: Site): Evaluate {
  const { program } = site
  const { frame, budget } = program
  const outer = outerReferences(query)
  if (outer.some(({ of }) => bindingOf(site, of).isParameter))
    throw invalid('A subquery cannot use the parameter of a lambda')
  const { rows, output } = compileQuery(query, program, site.names)
  const name = query.select[0]?.name
  const firstColumn = (row: Fields) => (name === undefined ? Object.values(row)[0] : row[name]) ?? null
  const slot = program.allocate()
  let answered = false

  function* answer(): Task {
    const held = budget.held
    const values: Value[] = []
    yield* drain(rows, () => {
      const value = firstColumn(frame[output])
      budget.hold(weigh(value))
      if (values.push(value) > 1 && gives === 'value')
        throw invalid('A subquery that stands for one value gave several rows')
      return gives !== 'exists'
    })
    frame[slot] = gives === 'list' ? values : gives === 'exists' ? values.length > 0 : (values[0] ?? null)
    answered = outer.length === 0
    if (!answered) budget.held = held
  }

  site.subqueries.push(() => (answered ? undefined : answer()))
  return (current) => current[slot]
}
