import { addTo, invalid, type Value } from '@coffer/protocol'
import { addToDate } from '../functions/calendar.ts'
import { checkArity } from '../functions/library.ts'
import { add } from '../functions/numbers.ts'
import { POSITION_FUNCTIONS } from '../functions/position.ts'
import type { Window } from '../plan/expression.ts'
import { isNumeric } from '../values/compare.ts'
import { isDay } from '../values/dates.ts'
import { type Block, compileList } from './block.ts'
import { weigh } from './budget.ts'
import { type CompiledAggregate, compileAggregate } from './group.ts'
import { keyMaker } from './key-maker.ts'
import { type Site, withSubqueries } from './program.ts'
import { keyOrder } from './sort.ts'
import { drain, type Frame, type Stream, type Task } from './stream.ts'

interface Member {
  readonly keys: Value[]
  readonly args: Value[] | undefined
  /** The row's results, one for each window. */
  readonly results: Value[]
}

export interface CompiledWindow {
  /** Begins a run: `add` takes the current row, and `finish` fills in the result of each. */
  start(): { add(results: Value[]): void; finish(index: number): Task }
}

const UP_TO_PEERS = { unit: 'range', start: Number.NEGATIVE_INFINITY, end: 0 } as const

export function compileWindow(window: Window, site: Site): CompiledWindow {
  const { program } = site
  const { frame, budget } = program
  const { call, orderBy, frame: span = UP_TO_PEERS } = window
  const position = Object.hasOwn(POSITION_FUNCTIONS, call.name) ? POSITION_FUNCTIONS[call.name] : undefined
  if (position) checkArity(call.name, position.arity, call.args.length)
  const aggregate = position ? undefined : compileAggregate(call, site)
  const readArgs = aggregate?.read ?? compileList(call.args, site)
  const readPartition = compileList(window.partitionBy, site)
  const readKeys = compileList(
    orderBy.map(({ value }) => value),
    site,
  )
  const order = keyOrder(orderBy, budget)
  const measures = span.unit === 'range' && [span.start, span.end].some((bound) => bound && Number.isFinite(bound))
  if (measures && orderBy.length !== 1) throw invalid('RANGE with a distance needs exactly one key in ORDER BY')

  /** The first member at an offset from member `i`, or with `past` the first one beyond it. */
  function locate(members: Member[], i: number, offset: number, past: boolean, unit = span.unit): number {
    if (unit === 'rows' || !Number.isFinite(offset)) return Math.max(0, Math.min(members.length, i + offset + +past))
    const { keys } = members[i]!
    const target = offset === 0 ? keys : [shift(keys[0]!, orderBy[0]!.descending ? -offset : offset)]
    let [low, high] = [0, members.length]
    while (low < high) {
      const middle = (low + high) >> 1
      const side = order(members[middle]!.keys, target)
      if (past ? side <= 0 : side < 0) low = middle + 1
      else high = middle
    }
    return low
  }

  function* fill(members: Member[], index: number): Task {
    members.sort((a, b) => order(a.keys, b.keys))
    const over = aggregate && slidingAggregate(aggregate, members)
    const argsAt = (i: number) => members[i]?.args
    let [peersStart, peersEnd, peerGroup] = [0, 0, 0]
    for (const [i, member] of members.entries()) {
      if (i === peersEnd) [peersStart, peersEnd, peerGroup] = [i, locate(members, i, 0, true, 'range'), peerGroup + 1]
      const start = locate(members, i, span.start, false)
      const end = span.unit === 'range' && span.end === 0 ? peersEnd : locate(members, i, span.end, true)
      const place = { index: i, size: members.length, peersStart, peersEnd, peerGroup, start, end, argsAt }
      const result = over ? over(start, end) : position!.run(place, ...member.args!)
      budget.hold(weigh(result))
      member.results[index] = result
      if (budget.spend(start > 0 ? 1 + Math.max(0, end - start) : 1)) yield program.pause()
    }
  }

  return {
    start() {
      const partitions = new Map<unknown, Member[]>()
      const keyOf = keyMaker()
      return {
        add(results) {
          const key = keyOf(readPartition(frame))
          const member = { keys: readKeys(frame).slice(), args: readArgs(frame)?.slice(), results }
          budget.hold(weigh(member.keys) + weigh(member.args) + 64)
          addTo(partitions, key, member)
        },
        *finish(index) {
          for (const members of partitions.values()) yield* fill(members, index)
        },
      }
    },
  }
}

/** Goes on from the last frame where this one only adds to it, so that a running total takes one pass. */
function slidingAggregate(aggregate: CompiledAggregate, members: Member[]): (start: number, end: number) => Value {
  let state = aggregate.start()
  let [from, to] = [0, 0]
  let result: Value | undefined
  return (start, end) => {
    if (start !== from || end < to) [state, from, to, result] = [aggregate.start(), start, start, undefined]
    for (; to < end; to++) {
      const { args } = members[to]!
      if (args) state.add(args)
      result = undefined
    }
    result ??= state.result()
    return result
  }
}

function shift(key: Value, by: number): Value {
  if (key === null) return null
  if (isNumeric(key)) return add(key, by)
  if (key instanceof Date)
    return isDay(key) ? addToDate(key, Math.trunc(by), 'day') : new Date(key.getTime() + by * 1000)
  throw invalid('RANGE with a distance needs a number or a date in ORDER BY')
}

/** Gives the same rows, in the same order, with the results of the windows. */
export function applyWindows(input: Stream, windows: readonly CompiledWindow[], block: Block, site: Site): Stream {
  const { frame } = block.program
  return function* () {
    const runs = windows.map((window) => window.start())
    const saved: Frame[] = []
    yield* drain(withSubqueries(input, site), () => {
      frame[block.windows] = []
      for (const run of runs) run.add(frame[block.windows])
      saved.push(block.save())
    })
    for (const [index, run] of runs.entries()) yield* run.finish(index)
    yield* block.replay(saved)
  }
}
