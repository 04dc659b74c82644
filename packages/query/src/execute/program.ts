import { invalid } from '@coffer/protocol'
import type { Aggregate, Window } from '../plan/expression.ts'
import type { Budget } from './budget.ts'
import type { Reader, Source } from './source.ts'
import type { Evaluate, Frame, Stream, Task } from './stream.ts'

/** What the compiled parts of one statement share. It runs once. */
export class Program {
  readonly frame: Frame = []
  /** Each opens a step, and all are awaited before the first row. */
  readonly openings: (() => Promise<void>)[] = []
  readonly source: Source
  readonly budget: Budget

  constructor(source: Source, budget: Budget) {
    this.source = source
    this.budget = budget
  }

  /** Gives the first of `count` new slots. */
  allocate(count = 1): number {
    for (let i = 0; i < count; i++) this.frame.push(null)
    return this.frame.length - count
  }

  async pause(): Promise<void> {
    await this.source.pause()
    this.budget.paused()
  }
}

export interface Binding {
  /** Holds the value. For a step, the next slot holds its stored row, if it has one. */
  readonly slot: number
  /** The value is an object, or null for an unmatched row. */
  readonly isObject?: boolean
  /** It changes inside an expression, so a subquery cannot read it. */
  readonly isParameter?: boolean
  reader?: Reader
}

/** A place in a query where expressions are worked out, with what they may use there. */
export interface Site {
  readonly program: Program
  readonly names: ReadonlyMap<string, Binding>
  /** Subqueries, which must run before each row's expressions do. Each gives nothing if its answer is in place. */
  readonly subqueries: (() => Task | undefined)[]
  readonly aggregate?: (call: Aggregate) => Evaluate
  readonly window?: (call: Window) => Evaluate
}

export const siteAt = (program: Program, names: Site['names']): Site => ({ program, names, subqueries: [] })

export function bindingOf(site: Site, name: string): Binding {
  const binding = site.names.get(name)
  if (!binding) throw invalid(`${JSON.stringify(name)} cannot be used in this part of the query`)
  return binding
}

/** The same rows, with the answers of the site's subqueries in the frame. */
export function withSubqueries(input: Stream, { subqueries }: Site): Stream {
  if (subqueries.length === 0) return input
  return function* () {
    for (const wait of input()) {
      if (!wait)
        for (const subquery of subqueries) {
          const task = subquery()
          if (task) yield* task
        }
      yield wait
    }
  }
}
