import { invalid, type Value } from '@coffer/protocol'
import { asInteger } from './arguments.ts'
import type { Arity, Functions } from './definition.ts'

/** Where a row stands in its sorted partition. Each range includes its start and not its end. */
export interface Place {
  readonly index: number
  readonly size: number
  /** The rows that tie with it. */
  readonly peersStart: number
  readonly peersEnd: number
  /** Counts the groups of ties, from 1. */
  readonly peerGroup: number
  /** Its frame. */
  readonly start: number
  readonly end: number
  argsAt(index: number): Value[] | undefined
}

interface PositionFunction {
  readonly arity: Arity
  run(place: Place, ...args: Value[]): Value
}

const ofPlace = (run: (place: Place) => Value): PositionFunction => ({ arity: [0, 0], run })

const inFrame = ({ start, end, argsAt }: Place, index: number) =>
  index >= start && index < end ? argsAt(index) : undefined

const neighbour = (direction: number, staysInFrame: boolean): PositionFunction => ({
  arity: [1, 3],
  run(place, _, distance = 1, fallback = null) {
    const index = place.index + direction * asInteger(distance)
    const args = staysInFrame ? inFrame(place, index) : place.argsAt(index)
    return args ? args[0]! : fallback
  },
})

function ntile({ index, size }: Place, count: Value): number {
  const tiles = asInteger(count)
  if (tiles < 1) throw invalid('ntile needs at least one tile')
  const [small, larger] = [Math.floor(size / tiles), size % tiles]
  const inLarger = larger * (small + 1)
  return 1 + (index < inLarger ? Math.floor(index / (small + 1)) : larger + Math.floor((index - inLarger) / small))
}

export const POSITION_FUNCTIONS: Functions<PositionFunction> = {
  row_number: ofPlace(({ index }) => index + 1),
  rank: ofPlace(({ peersStart }) => peersStart + 1),
  dense_rank: ofPlace(({ peerGroup }) => peerGroup),
  percent_rank: ofPlace(({ peersStart, size }) => (size > 1 ? peersStart / (size - 1) : 0)),
  cume_dist: ofPlace(({ peersEnd, size }) => peersEnd / size),
  ntile: { arity: [1, 1], run: ntile },
  lag: neighbour(-1, false),
  lead: neighbour(1, false),
  lagInFrame: neighbour(-1, true),
  leadInFrame: neighbour(1, true),
  nth_value: { arity: [2, 2], run: (place, _, n) => inFrame(place, place.start + asInteger(n) - 1)?.[0] ?? null },
}
