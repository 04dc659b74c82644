/**
 * Merges two live versions of one row, in two steps. First the two histories, which differ only where this device has
 * been in another channel or made the row apart. Then the edits that it has not sent.
 */

import { isSameValue, type Value } from '@coffer/protocol'
import {
  type Maybe,
  type Merged,
  mergeValues,
  minus,
  plus,
  type Sides,
  uniteValues,
} from '../../../data/merging/merge-values.ts'
import { leafOf, mergeLeaves } from '../../../data/merging/ruled-fields.ts'
import type { Content, Leaf, RuledFields, SyncRule } from '../../../kernel/calls/row-kind.ts'
import type { ChannelClock } from './clock.ts'
import { type Earlier, noEarlier } from './earlier-values.ts'
import type { Edit, Moment } from './pending.ts'
import { isNews, joinClocks, LIFE, newsOf, type RowClocks } from './row-clocks.ts'
import { differingFields, fieldsOf, fromFields } from './row-fields.ts'
import { sharedStart } from './ruled-steps.ts'

export interface Side {
  readonly content: Content
  readonly clocks: RowClocks
  readonly updated: number
}

export interface Meeting {
  readonly id: string
  readonly rule: SyncRule
  readonly rules: RuledFields
  readonly clock: ChannelClock
  readonly writer: string
  /** Its clocks are those from before its unsent edits. */
  readonly local: Side
  readonly remote: Side
  readonly edits: readonly Edit[]
  readonly earlier: Earlier
  /** When this device made the row, if the channel's was made apart from it. */
  readonly made: Moment | undefined
}

export interface Merge {
  readonly content: Content
  readonly clocks: RowClocks
  /** What still has to be sent, and the values that it replaces. */
  readonly edits: Edit[]
  readonly earlier: Earlier
  /** The fields that both sides changed, each with the side that lost. */
  readonly clashes: { field: string; loser: Content }[]
  readonly differsFromLocal: boolean
  readonly differsFromRemote: boolean
}

export const mergeFields = (meeting: Meeting): Merge => new FieldMerger(meeting).merge()

class FieldMerger {
  readonly #meeting: Meeting
  readonly #ours: Map<string, Value>
  readonly #theirs: Map<string, Value>
  readonly #defaults: Map<string, Value>
  readonly #merged: Map<string, Value>
  readonly #clocks: RowClocks
  readonly #unsent: Map<string, Edit>
  readonly #edits = new Map<string, Edit>()
  readonly #earlier = noEarlier()
  readonly #losers = new Map<string, Content>()

  constructor(meeting: Meeting) {
    const { id, rule, local, remote, edits } = meeting
    this.#meeting = meeting
    this.#ours = fieldsOf(rule, local.content)
    this.#theirs = fieldsOf(rule, remote.content)
    this.#defaults = rule.defaults ? fieldsOf(rule, { data: rule.defaults(id) }) : new Map()
    this.#merged = new Map(this.#theirs)
    this.#clocks = joinClocks(local.clocks, remote.clocks)
    this.#unsent = new Map(edits.map((edit) => [edit.field, edit]))
  }

  merge(): Merge {
    const { rule, local, remote, made, earlier } = this.#meeting
    const own = made ? [...this.#ours.keys(), ...earlier.before.keys()] : newsOf(local.clocks, remote.clocks)
    for (const field of new Set(own)) if (field !== LIFE) this.#mergeHistories(field)
    for (const edit of this.#unsent.values()) this.#layEdit(edit)

    const isTheirs = differingFields(this.#merged, this.#theirs).length === 0
    let content = isTheirs ? remote.content : fromFields(rule, this.#merged, remote.content.schemaVersion)
    if (rule.adjust && !isTheirs)
      content = { ...content, data: rule.adjust(content.data, local.content.data, remote.content.data) }
    const result = fieldsOf(rule, content)
    for (const field of differingFields(result, this.#merged)) {
      this.#losers.delete(field)
      this.#edits.set(field, { field, time: local.updated, turn: 0 })
    }
    return {
      content,
      clocks: this.#clocks,
      edits: [...this.#edits.values()],
      earlier: this.#earlier,
      clashes: [...this.#losers].map(([field, loser]) => ({ field, loser })),
      differsFromLocal: differingFields(this.#ours, result).length > 0,
      differsFromRemote: differingFields(this.#theirs, result).length > 0,
    }
  }

  /** For a field that this side has changed in a history that the channel does not have. */
  #mergeHistories(field: string): void {
    const { local, made, earlier, rules } = this.#meeting
    const leaves = rules.get(field) ?? []
    const edit = this.#unsent.get(field)
    if (edit && (leaves.length === 0 || edit.isMigrated || !earlier.before.has(field))) return
    const [ours, theirs] = [edit ? earlier.before.get(field) : this.#ours.get(field), this.#theirs.get(field)]
    if (made && isSameValue(ours, this.#defaults.get(field))) return
    const stamp = made ? undefined : local.clocks.stamps.get(field)
    const moment = { field, time: (local.clocks.stamps.get(field) ?? made)!.time, turn: 0 }

    let [value, isNew] = [ours, !stamp]
    if (this.#changedThere(field)) {
      const base = earlier.shared.get(field)
      const sides = mergeLeaves(leaves, { base, ours, theirs }, (leaf, at) => this.#mergeApart(field, leaf, at))
      const wins = !isSameValue(sides.ours, sides.theirs) && this.#wins(moment, sides)
      value = wins ? sides.ours : sides.theirs
      if (isSameValue(value, theirs)) return
      isNew ||= !isSameValue(value, ours)
    } else if (isSameValue(ours, theirs) && !stamp) return

    this.#set(field, value)
    if (stamp) this.#clocks.stamps.set(field, stamp)
    if (leaves.length > 0) this.#earlier.shared.set(field, theirs)
    if (isNew) this.#keepEdit(moment, value)
  }

  #mergeApart(field: string, leaf: Leaf, sides: Sides): Merged {
    const { local, remote, made, earlier } = this.#meeting
    const { name, rule, path } = leaf
    if (rule === 'counter') {
      const sum = this.#addSums(name, sides)
      if (this.#agreeByChance(field, sides, sum)) this.#losers.set(field, local.content)
      return sum
    }
    let start: Merged
    if (!made)
      start =
        sharedStart(remote.clocks, local.clocks, field, leaf, sides.theirs) ??
        sharedStart(local.clocks, remote.clocks, field, leaf, sides.ours)
    if (earlier.shared.has(field)) start ??= { value: leafOf(earlier.shared.get(field), path) }
    if (start) return mergeValues(rule, { ...sides, base: start.value }, false)
    if (isSameValue(sides.ours, sides.theirs)) return undefined
    const united = uniteValues(rule, sides, made ? 'lines' : 'words')
    // What one side had removed may be back.
    if (united && !made) this.#losers.set(field, isSameValue(united.value, sides.ours) ? remote.content : local.content)
    return united
  }

  /** Two histories of a counter fit together if both started from the same value. */
  #addSums(counter: string, { ours, theirs }: Sides): Merged {
    const total = ({ sums }: RowClocks) => [...(sums.get(counter)?.values() ?? [])].reduce<Maybe>(plus, 0)
    const start = minus(ours, total(this.#meeting.local.clocks))
    const gap = minus(start, minus(theirs, total(this.#meeting.remote.clocks)))
    if (gap === undefined || Number(gap) !== 0) return undefined
    const value = plus(start, total(this.#clocks))
    return value === undefined ? undefined : { value }
  }

  /** An upgrade drops a counter's sums. Two sides may then have added apart and come to the same number. */
  #agreeByChance(field: string, { ours, theirs }: Sides, sum: Merged): boolean {
    const { local, made } = this.#meeting
    if (made || (local.content.schemaVersion ?? 1) === 1 || ours === undefined || !isSameValue(ours, theirs))
      return false
    return !sum || (isSameValue(sum.value, ours) && isSameValue(this.#ours.get(field), this.#theirs.get(field)))
  }

  #layEdit(edit: Edit): void {
    const { earlier, rules, local, writer, made } = this.#meeting
    const { field } = edit
    const start = this.#merged.get(field)
    const hasBase = earlier.before.has(field)
    let sides: Sides = { base: earlier.before.get(field), ours: this.#ours.get(field), theirs: start }
    const leaves = hasBase && !edit.isMigrated ? (rules.get(field) ?? []) : []
    // Whoever typed last is likely to be going on, and its words should stay in one piece.
    const oursFirst = local.clocks.stamps.get(field)?.writer === writer
    sides = mergeLeaves(leaves, sides, ({ rule }, at) => mergeValues(rule, at, oursFirst))

    let value: Maybe
    if (isSameValue(sides.ours, sides.theirs)) value = sides.theirs
    else if (leaves.length > 0 && isSameValue(sides.ours, sides.base)) value = sides.theirs
    else {
      // After an upgrade a field may bear the stamp of another, so its value has to show the change too.
      const goesByValue = hasBase && !made && (leaves.length > 0 || (local.content.schemaVersion ?? 1) > 1)
      const isUntouched = !this.#changedThere(field) || (goesByValue && isSameValue(sides.theirs, sides.base))
      value = isUntouched || this.#wins(edit, sides) ? sides.ours : sides.theirs
    }
    if (isSameValue(value, start)) return
    this.#set(field, value)
    this.#keepEdit(edit, start)
  }

  #changedThere(field: string): boolean {
    const { local, remote, made } = this.#meeting
    if (!made) return isNews(remote.clocks, field, local.clocks)
    return remote.clocks.stamps.has(field) || !isSameValue(this.#theirs.get(field), this.#defaults.get(field))
  }

  /** Decides a clash, and notes the loser. */
  #wins({ field, time, turn }: Edit, { ours, theirs }: Sides): boolean {
    const { rule, clock, local, remote, made } = this.#meeting
    const verdict = rule.decide?.({ part: field, ours, theirs, isNew: made !== undefined && turn === 0 })
    const isEdit = this.#unsent.has(field)
    const ourTime = isEdit || made ? clock.stamp(time, local.clocks.stamps.get(field)?.time) : clock.believed(time)
    const wins = verdict?.wins ?? ourTime > clock.believed(remote.clocks.stamps.get(field)?.time ?? remote.updated)
    if (!verdict?.isQuiet) this.#losers.set(field, wins ? remote.content : local.content)
    return wins
  }

  #set(field: string, value: Maybe): void {
    if (value === undefined) this.#merged.delete(field)
    else this.#merged.set(field, value)
  }

  #keepEdit(edit: Edit, before: Maybe): void {
    this.#edits.set(edit.field, edit)
    if (this.#meeting.rule.ruledFields) this.#earlier.before.set(edit.field, before)
  }
}
