/**
 * What a row's history says of it, which travels with the row. It tells a device whether another has seen its changes,
 * even where the two have been in different channels. It grows with the fields and the devices, not with the edits.
 */
import type { Amount } from '../../../data/merging/merge-values.ts'

/** One change by one device. A writer's turns rise. */
export interface Turn {
  writer: string
  turn: number
}

/** Format 1 has the time alone. */
export interface Stamp extends Partial<Turn> {
  /** Of two changes that did not know of each other, the one with the higher time wins. */
  time: number
}

export interface RowClocks {
  /** The last change of each field that has had one, and under `LIFE` that of the row itself. */
  readonly stamps: Map<string, Stamp>
  /** For each writer, the last of its turns that the row has taken in. */
  readonly seen: Map<string, number>
  /** For each counter, all that each writer has added to it. */
  readonly sums: Map<string, Map<string, Amount>>
  /** For each set and text, how to undo its last step, which that writer made between these two turns. */
  readonly waysBack: Map<string, Turn & { after: number; text: string }>
  /** When each of the last rows that had this id, and were removed, had been made. */
  readonly ended: Set<number>
  /** The last turns that it has taken in which a copy of their database may hold as unsent. */
  readonly copied: Set<number>
}

/** Stamped when a row is removed, and when it is made again. No record has a field of this name. */
export const LIFE = '__id'

/** As they are stored and sent. A bigint is written as text. */
export type Clocks = (
  | [field: string, time: number, writer?: string, turn?: number]
  | [seen: 0, writer: string, turn: number]
  | [sum: 1, writer: string, counter: string, amount: number | string]
  | [wayBack: 2, writer: string, name: string, after: number, turn: number, text: string]
  | [ended: 3, created: number]
  | [copied: 4, turn: number]
)[]

const ENDED_KEPT = 8
const COPIED_KEPT = 8

export const NO_CLOCKS: Clocks = []

export function decodeClocks(stored: Clocks): RowClocks {
  const clocks: RowClocks = {
    stamps: new Map(),
    seen: new Map(),
    sums: new Map(),
    waysBack: new Map(),
    ended: new Set(),
    copied: new Set(),
  }
  for (const entry of stored) {
    if (entry[0] === 0) clocks.seen.set(entry[1], entry[2])
    else if (entry[0] === 1)
      sumsOf(clocks, entry[2]).set(entry[1], typeof entry[3] === 'string' ? BigInt(entry[3]) : entry[3])
    else if (entry[0] === 3) clocks.ended.add(entry[1])
    else if (entry[0] === 4) clocks.copied.add(entry[1])
    else if (entry[0] === 2) {
      const [, writer, name, after, turn, text] = entry
      clocks.waysBack.set(name, { writer, after, turn, text })
    } else {
      const [field, time, writer, turn] = entry
      clocks.stamps.set(field, writer === undefined ? { time } : { time, writer, turn: turn! })
    }
  }
  return clocks
}

export function encodeClocks({ stamps, seen, sums, waysBack, ended, copied }: RowClocks): Clocks {
  const stored: Clocks = []
  for (const [field, { time, writer, turn }] of stamps)
    stored.push(writer === undefined ? [field, time] : [field, time, writer, turn!])
  for (const [writer, turn] of seen) stored.push([0, writer, turn])
  for (const [counter, amounts] of sums)
    for (const [writer, amount] of amounts)
      stored.push([1, writer, counter, typeof amount === 'bigint' ? String(amount) : amount])
  for (const [name, { writer, after, turn, text }] of waysBack) stored.push([2, writer, name, after, turn, text])
  for (const created of [...ended].slice(-ENDED_KEPT)) stored.push([3, created])
  for (const turn of [...copied].slice(-COPIED_KEPT)) stored.push([4, turn])
  return stored
}

export function sumsOf({ sums }: RowClocks, counter: string): Map<string, Amount> {
  if (!sums.has(counter)) sums.set(counter, new Map())
  return sums.get(counter)!
}

export const turnSeen = ({ seen }: RowClocks, writer: string) => seen.get(writer) ?? 0

/** Whether `side` has a change of this field that `other` has not taken in. */
export function isNews(side: RowClocks, field: string, other: RowClocks): boolean {
  const stamp = side.stamps.get(field)
  if (!stamp) return false
  if (stamp.writer !== undefined) return turnSeen(other, stamp.writer) < stamp.turn!
  return (other.stamps.get(field)?.time ?? 0) < stamp.time
}

export const newsOf = (side: RowClocks, other: RowClocks) =>
  [...side.stamps.keys()].filter((field) => isNews(side, field, other))

/** Their stamps, with all that either side has seen and added. */
export function joinClocks(ours: RowClocks, theirs: RowClocks): RowClocks {
  const joined = decodeClocks(encodeClocks(theirs))
  for (const created of ours.ended) joined.ended.add(created)
  for (const turn of ours.copied) joined.copied.add(turn)
  for (const [writer, turn] of ours.seen) {
    if (turn <= turnSeen(theirs, writer)) continue
    joined.seen.set(writer, turn)
    for (const [counter, amounts] of ours.sums)
      if (amounts.has(writer)) sumsOf(joined, counter).set(writer, amounts.get(writer)!)
  }
  return joined
}
