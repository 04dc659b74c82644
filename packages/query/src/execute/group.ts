import type { Value } from '@coffer/protocol'
import type { Accumulator } from '../functions/definition.ts'
import { AGGREGATE_FUNCTIONS, checkArity, definitionIn } from '../functions/library.ts'
import type { Aggregate, Expression } from '../plan/expression.ts'
import { holds } from '../values/compare.ts'
import { type Block, compileList, ROW_BYTES } from './block.ts'
import { weigh } from './budget.ts'
import { compileExpression } from './compile-expression.ts'
import { keyMaker } from './key-maker.ts'
import { type Site, withSubqueries } from './program.ts'
import { drain, type Frame, oneRow, type Stream } from './stream.ts'

export interface CompiledAggregate {
  /** It is a plain `count()`. */
  readonly countsRows: boolean
  /** The current row's arguments, or nothing if it is passed over. The next call overwrites them. */
  read(frame: Frame): Value[] | undefined
  start(): { add(args: Value[]): void; result: Accumulator['result'] }
}

export function compileAggregate(call: Omit<Aggregate, 'kind'>, site: Site): CompiledAggregate {
  const { arity, collects, start } = definitionIn(AGGREGATE_FUNCTIONS, call.name)
  checkArity(call.name, arity, call.args.length)
  const { budget } = site.program
  const readArgs = compileList(call.args, site)
  const filter = call.filter && compileExpression(call.filter, site)
  const keyOf = keyMaker()
  return {
    countsRows: call.name === 'count' && call.args.length === 0 && !filter && !call.distinct,
    read(frame) {
      if (filter && !holds(filter(frame))) return undefined
      const args = readArgs(frame)
      for (let i = 0; i < args.length; i++) if (args[i] === null) return undefined
      return args
    },
    start() {
      const accumulator = start(call.parameters ?? [])
      const seen = call.distinct ? new Set<unknown>() : undefined
      return {
        add(args) {
          if (seen && seen.size === seen.add(keyOf(args)).size) return
          if (seen || collects) budget.hold(weigh(args))
          accumulator.add(args.length > 0 ? args[0]! : null, args.length > 1 ? args[1]! : null)
        },
        result: () => accumulator.result(),
      }
    },
  }
}

/** Gives each group's first row, with the results of its aggregates. */
export function group(
  input: Stream,
  keys: readonly Expression[],
  aggregates: readonly CompiledAggregate[],
  block: Block,
  site: Site,
): Stream {
  const { frame, budget } = block.program
  const readKeys = compileList(keys, site)
  const rows = withSubqueries(input, site)
  const begin = () => {
    budget.hold(ROW_BYTES * aggregates.length)
    return { first: block.save(), states: aggregates.map((aggregate) => aggregate.start()) }
  }
  return function* () {
    const groups = new Map<unknown, ReturnType<typeof begin>>()
    const keyOf = keyMaker()
    if (keys.length === 0) frame.fill(null, block.start, block.aggregates)
    const ofNothing = keys.length === 0 ? begin() : undefined
    yield* drain(rows, () => {
      const values = readKeys(frame)
      const key = keyOf(values)
      let current = groups.get(key)
      if (!current) {
        budget.hold(weigh(values))
        current = begin()
        groups.set(key, current)
      }
      for (let i = 0; i < aggregates.length; i++) {
        const args = aggregates[i]!.read(frame)
        if (args) current.states[i]!.add(args)
      }
    })
    for (const { first, states } of groups.size === 0 && ofNothing ? [ofNothing] : groups.values()) {
      if (budget.spend()) yield block.program.pause()
      block.restore(first)
      frame[block.aggregates] = states.map((state) => state.result())
      yield
    }
  }
}

/** Answers plain counts from the number of rows, where that is known, and else leaves it to the groups. */
export const countOr =
  (groups: Stream, size: () => number | undefined, counts: number, block: Block): Stream =>
  () => {
    const rows = size()
    if (rows === undefined) return groups()
    block.program.frame[block.aggregates] = new Array(counts).fill(rows)
    return oneRow()
  }
