import type { Value } from '@coffer/protocol'
import { addTo } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import { referencesOf } from '../plan/references.ts'
import { coerceTowards } from '../values/coerce.ts'
import { compileList, ROW_BYTES } from './block.ts'
import { weigh, weighRow } from './budget.ts'
import { keyMaker } from './key-maker.ts'
import { bindingOf, type Site } from './program.ts'
import type { Stored } from './source.ts'
import { drain, type Stream } from './stream.ts'

interface Entry {
  readonly value: Value
  readonly row: Stored | null
  readonly keys: Value[]
  matched: boolean
}

export interface HashTable {
  /** The step's rows that may go with the current row. The caller tests each. */
  readonly partners: Stream
  /** Says that the partner last given passed. */
  markMatched(): void
  /** The rows that were never marked, after which all marks are cleared. */
  readonly unmatched: Stream
}

const ANY_DATE = new Date(0)
const isDate = (value: Value) => value instanceof Date
const asDates = (keys: Value[]) => keys.map((key) => coerceTowards(key, ANY_DATE, 'dates'))

/** Reads a step's rows once, and files them by their side of each equality among the conditions. */
export function hashTable(rows: Stream, name: string, conditions: readonly Expression[], site: Site): HashTable {
  const { program } = site
  const { frame, budget } = program
  const { slot } = bindingOf(site, name)
  const sides = conditions.flatMap((condition) => sidesOf(condition, name))
  const ownKeys = compileList(
    sides.map(({ own }) => own),
    site,
  )
  const otherKeys = compileList(
    sides.map(({ other }) => other),
    site,
  )
  const keyOf = keyMaker()
  let entries: Entry[] | undefined
  let hasDates = false
  let byValue: Map<unknown, Entry[]> | undefined
  let byDate: Map<unknown, Entry[]> | undefined
  let current: Entry | undefined

  function* build() {
    const built: Entry[] = []
    yield* drain(rows, () => {
      const keys = ownKeys(frame).slice()
      hasDates ||= keys.some(isDate)
      budget.hold(ROW_BYTES + weigh(keys) + weighRow(frame[slot], frame[slot + 1]))
      built.push({ value: frame[slot], row: frame[slot + 1], keys, matched: false })
    })
    entries = built
  }

  function file(normalize: (keys: Value[]) => Value[]): Map<unknown, Entry[]> {
    const filed = new Map<unknown, Entry[]>()
    for (const entry of entries!) {
      const key = keyOf(normalize(entry.keys))
      addTo(filed, key, entry)
    }
    return filed
  }

  /** Text can equal a Date, so beside one, text is filed as the date that it spells. */
  function probe(keys: Value[]): Entry[] {
    if (keys.includes(null)) return []
    if (hasDates || keys.some(isDate)) {
      byDate ??= file(asDates)
      return byDate.get(keyOf(asDates(keys))) ?? []
    }
    byValue ??= file((own) => own)
    return byValue.get(keyOf(keys)) ?? []
  }

  function* replay(choose: () => Entry[]): ReturnType<Stream> {
    if (!entries) yield* build()
    for (const entry of choose()) {
      if (budget.spend()) yield program.pause()
      current = entry
      frame[slot] = entry.value
      frame[slot + 1] = entry.row
      yield
    }
  }

  const candidates = () => probe(otherKeys(frame))
  const takeUnmatched = () => {
    const left = entries!.filter((entry) => !entry.matched)
    for (const entry of entries!) entry.matched = false
    return left
  }
  return {
    partners: () => replay(candidates),
    markMatched: () => {
      current!.matched = true
    },
    unmatched: () => replay(takeUnmatched),
  }
}

function sidesOf(condition: Expression, name: string): { own: Expression; other: Expression }[] {
  if (condition.kind !== 'compare' || condition.operator !== '=' || (condition.coerce ?? 'dates') !== 'dates') return []
  const { left, right } = condition
  const uses = (side: Expression) => referencesOf(side).map(({ of }) => of === name)
  return [
    { own: left, other: right },
    { own: right, other: left },
  ].filter(({ own, other }) => uses(own).length > 0 && !uses(own).includes(false) && !uses(other).includes(true))
}
