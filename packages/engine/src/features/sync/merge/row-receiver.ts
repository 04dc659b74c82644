import { NO_RULES } from '../../../data/merging/ruled-fields.ts'
import type { WriteContext } from '../../../kernel/calls/context.ts'
import { type Content, contentOf } from '../../../kernel/calls/row-kind.ts'
import { keyHolderOf, WORKSPACE_TABLE } from '../../../storage/commits/sealing-keys.ts'
import type { Row } from '../../../storage/rows/row.ts'
import type { Draft } from '../../../storage/rows/view.ts'
import { type ChannelClock, tick } from './clock.ts'
import type { Loss } from './conflicts.ts'
import { ensureWriter, markCopied } from './device.ts'
import { noEarlier } from './earlier-values.ts'
import { type Incoming, putFrom } from './incoming-rows.ts'
import { mergeFields } from './merge-fields.ts'
import { openRows } from './outgoing-rows.ts'
import { dropPending, isChanged, isSameVersion, type Pending, pendingOf, putPending } from './pending.ts'
import { decodeClocks, encodeClocks, isNews, joinClocks, LIFE, newsOf, type RowClocks } from './row-clocks.ts'
import { WHOLE } from './row-fields.ts'
import { type Notes, notesOf, putNotes, rebased, withoutLanded } from './row-notes.ts'
import { editsAmong, madeApart, outlives, type Whole, wholeWinner } from './same-row.ts'
import { clocksRow, dropClocks, removalRow, setClocks, setRemoval, storedClocksOf } from './stored-clocks.ts'
import { erasureTable } from './sync-rows.ts'
import { remembersRemovals, ruleOf, syncedKinds } from './synced-kinds.ts'
import { withTwinsTurn } from './twins-turn.ts'
import { baseFrom, isHeld, type WireRow } from './wire-row.ts'

/** What becomes of the rows of a restored backup that the channel has removed. */
export type Restored = 'keep' | 'list' | undefined

/** Takes the channel's rows into one write, one by one, and keeps each row's notes true. */
export class RowReceiver {
  readonly losses: Loss[] = []
  readonly #context: WriteContext
  readonly #view: Draft
  readonly #clock: ChannelClock
  readonly #writer: string

  constructor(context: WriteContext, clock: ChannelClock) {
    this.#context = context
    this.#view = context.view
    this.#clock = clock
    this.#writer = ensureWriter(context)
  }

  /** Whether the row is as this device last knew it in the channel. */
  isKnown(wire: WireRow): boolean {
    const view = this.#view
    const pending = pendingOf(view, wire)
    const known = pending ? pending.base : (view.get(wire.table, wire.id) ?? view.tombstone(wire.table, wire.id))
    if (isHeld(wire)) return known !== undefined && isSameVersion(wire, known)
    const removal = pending ? undefined : removalRow(view, wire)
    return removal !== undefined && isSameVersion(wire, removal)
  }

  /** Gives a promise only for a row that this device has changed too. */
  receiveLive(incoming: Incoming): Promise<void> | undefined {
    const marked = withTwinsTurn(this.#context, incoming, this.#writer)
    return marked ? marked.then((row) => this.#receiveLive(row)) : this.#receiveLive(incoming)
  }

  #receiveLive(incoming: Incoming): Promise<void> | undefined {
    const { wire } = incoming
    const local = this.#view.get(wire.table, wire.id)
    const pending = pendingOf(this.#view, wire)
    if (!this.#hasHome(wire)) return void this.#refuse(wire, local, pending)
    if (!pending) return void this.#take(incoming, false)
    return local ? this.#meetLive(incoming, local, pending) : this.#meetRemoved(incoming, pending)
  }

  async receiveRemoval(wire: WireRow, restored: Restored): Promise<void> {
    const view = this.#view
    const local = view.get(wire.table, wire.id)
    const pending = pendingOf(view, wire)
    if (isHeld(wire) && !this.#hasHome(wire)) return this.#refuse(wire, local, pending)
    const rule = ruleOf(this.#context.runtime, wire.table)
    const isRestored = local && restored && rule.isRestorable?.(view, local)
    if (!pending && !isRestored) return this.#remove(wire)

    const theirs = decodeClocks(wire.clocks)
    const notes = await this.#unlanded(wire, pending ?? { edits: [] }, theirs)
    if (pending && outlives(wire, local, notes, theirs)) return this.#outlive(wire, local, notes)
    if (!local) return this.#remove(wire)
    if (isRestored && restored === 'keep')
      return this.#outlive(wire, local, { ...notes, pending: { made: { time: tick(), turn: 0 }, edits: [] } })

    const losesEdits = isChanged(notes.pending) || (wire.version > 0 && newsOf(notes.clocks, theirs).length > 0)
    if (losesEdits || (isRestored && rule.reports === 'values'))
      this.losses.push({ type: 'delete', row: wire, lost: await this.#contentOf(local) })
    this.#remove(wire)
  }

  /** This device's row, or its own removal of it, stands against the channel's removal. */
  #outlive(wire: WireRow, local: Row | undefined, notes: Notes): void {
    const { made, life } = notes.pending
    if (!local) {
      putPending(this.#view, wire, undefined, { ...notes.pending, base: baseFrom(wire) })
      return
    }
    const clocks = {
      ...joinClocks(notes.clocks, decodeClocks(wire.clocks)),
      stamps: notes.clocks.stamps,
      sums: notes.clocks.sums,
    }
    const pending = { ...notes.pending, life: life ?? (wire.version > 0 ? made : undefined) }
    putNotes(this.#view, local, { ...notes, pending, clocks }, baseFrom(wire), this.#writer)
  }

  /** Not if its workspace has been deleted here, or its owner forgotten. */
  #hasHome({ table, ownerId }: WireRow): boolean {
    const view = this.#view
    if (table.workspace === '') return true
    if (!view.get(WORKSPACE_TABLE, table.workspace)) return false
    if (ownerId === undefined) return true
    if (pendingOf(view, { table: erasureTable(table.workspace), id: ownerId })) return false
    return table.kind === 'user' || keyHolderOf(view, table, ownerId) !== undefined
  }

  #refuse(wire: WireRow, local: Row | undefined, pending: Pending | undefined): void {
    const view = this.#view
    const kept = pending && local
    const unwanted = !pending && (local ?? view.tombstone(wire.table, wire.id))
    if (unwanted) {
      view.drop(unwanted)
      dropClocks(view, wire)
    }
    putPending(view, wire, kept, { ...(kept ? pending : { edits: [] }), base: baseFrom(wire) })
    if (wire.state === 'live' && !view.get(WORKSPACE_TABLE, wire.table.workspace))
      this.losses.push({ type: 'delete', row: wire, lost: putFrom(wire) })
  }

  /** A row of the channel that was made apart from the one removed here, or after it, is another and stays. */
  async #meetRemoved(incoming: Incoming, pending: Pending): Promise<void> {
    const view = this.#view
    const { wire } = incoming
    const theirs = decodeClocks(incoming.clocks)
    const notes = await this.#unlanded(wire, pending, theirs)
    const removal = removalRow(view, wire) ?? view.tombstone(wire.table, wire.id)
    const ended = [pending.life?.ended, pending.base?.created, removal?.created, ...notes.clocks.ended]
    if (!ended.includes(wire.created) || isNews(theirs, LIFE, notes.clocks)) return this.#take(incoming, true)

    if (editsAmong(newsOf(theirs, notes.clocks))) this.losses.push({ type: 'delete', row: wire, lost: incoming.put })
    const clocks = joinClocks(notes.clocks, theirs)
    const [stored] = await storedClocksOf(view, [wire])
    if (removal) {
      const { version, updated, ownerId } = removal
      const isBuried = stored!.isBuried ?? removal.deleted
      setRemoval(view, wire, { version, created: wire.created, updated, ownerId, isBuried }, encodeClocks(clocks))
    }
    const life = { time: tick(), turn: 0, ...notes.pending.life, ended: wire.created }
    putPending(
      view,
      wire,
      undefined,
      rebased({ pending: { ...notes.pending, life }, clocks }, baseFrom(wire), this.#writer),
    )
  }

  async #meetLive(incoming: Incoming, local: Row, noted: Pending): Promise<void> {
    const view = this.#view
    const { wire, put } = incoming
    const rule = ruleOf(this.#context.runtime, wire.table)
    // Two devices may each have upgraded it, to the same version and with different results.
    const isPlain = !isChanged(noted) && !wire.schemaVersion && wire.clocks.length === 0 && !clocksRow(view, wire)
    if (isPlain && isSameVersion(wire, local)) return dropPending(view, wire)

    const theirs = decodeClocks(incoming.clocks)
    const notes = await this.#unlanded(wire, noted, theirs)
    const { pending, clocks, earlier } = notes
    const ours = await this.#contentOf(local)
    const winner = wholeWinner(rule, incoming, local, ours, notes, theirs)
    if (winner) return this.#decideWhole(incoming, local, ours, notes, winner)

    const merge = mergeFields({
      id: wire.id,
      rule,
      rules: rule.ruledFields?.(view, wire.table) ?? NO_RULES,
      clock: this.#clock,
      writer: this.#writer,
      local: { content: ours, clocks, updated: local.updated },
      remote: { content: put, clocks: theirs, updated: wire.updated },
      edits: pending.edits,
      earlier,
      made: madeApart(rule, incoming, local, ours, notes, theirs),
    })
    for (const { field, loser } of merge.clashes)
      this.losses.push({
        type: 'field',
        row: wire,
        field: field === WHOLE ? undefined : field,
        lost: loser,
        kept: merge.content,
      })
    const isAhead = merge.differsFromRemote || merge.edits.length > 0 || newsOf(merge.clocks, theirs).length > 0
    // A version number must not stand for two contents on one device, or `ifVersion` would miss a change.
    if (!isAhead && put.version! >= local.version + Number(merge.differsFromLocal)) return this.#take(incoming, true)
    const staysAsItIs = !merge.differsFromLocal && local.version > put.version! && local.created === wire.created
    const row = staysAsItIs ? local : this.#putAbove(incoming, local, merge.content, wire.created)
    const kept = {
      pending: { edits: merge.edits, turns: pending.turns, by: pending.by },
      clocks: merge.clocks,
      earlier: merge.earlier,
    }
    putNotes(view, row, kept, baseFrom(wire), this.#writer)
  }

  #decideWhole(incoming: Incoming, local: Row, ours: Content, notes: Notes, { isOurs, loss }: Whole): void {
    const { wire, put } = incoming
    const theirs = decodeClocks(incoming.clocks)
    const { pending, clocks } = notes
    const losesEdits = isOurs
      ? editsAmong(newsOf(theirs, clocks))
      : isChanged(pending) || editsAmong(newsOf(clocks, theirs))
    const [lost, kept] = isOurs ? [put, ours] : [ours, put]
    if (loss && losesEdits) this.losses.push({ type: loss, row: wire, lost, kept: loss === 'field' ? kept : undefined })
    if (!isOurs && put.version! > local.version) {
      this.#take(incoming, true)
      return
    }
    const row = this.#putAbove(incoming, local, kept, isOurs ? local.created : wire.created)
    const joined = { ...joinClocks(clocks, theirs), stamps: clocks.stamps, sums: clocks.sums }
    const next = isOurs
      ? { ...notes, pending: { ...pending, made: pending.life && pending.made }, clocks: joined }
      : { pending: { edits: [] }, clocks: joinClocks(clocks, theirs), earlier: noEarlier() }
    putNotes(this.#view, row, next, baseFrom(wire), this.#writer)
  }

  #putAbove({ wire, put }: Incoming, local: Row, content: Content, created: number): Row {
    const version = Math.max(local.version, put.version!) + 1
    const updated = Math.max(local.updated, wire.updated)
    return this.#view.put(wire.table, { ...content, id: wire.id, version, created, updated })
  }

  /** A row that was upgraded on its way in is sent back as that, so that all devices have the same. */
  #take({ wire, put, clocks, isUpgraded }: Incoming, wasPending: boolean): void {
    const view = this.#view
    const row = view.put(wire.table, put)
    setClocks(view, row, clocks)
    if (wasPending) dropPending(view, wire)
    if (isUpgraded) putPending(view, wire, row, { base: baseFrom(wire), edits: [] })
  }

  #remove(wire: WireRow): void {
    const view = this.#view
    const { table, id, state, version, created, updated, ownerId } = wire
    const local = view.get(table, id) ?? view.tombstone(table, id)
    if (state === 'dropped') {
      if (local) view.drop(local)
    } else if (local) view.bury(local)
    else if (isHeld(wire)) view.bury(view.put(table, { id, ownerId: id, data: {}, version: version - 1, created }))
    dropPending(view, wire)
    if (version === 0 || !remembersRemovals(syncedKinds(this.#context.runtime).get(table.kind)!)) dropClocks(view, wire)
    else setRemoval(view, wire, { version, created, updated, ownerId, isBuried: state === 'buried' }, wire.clocks)
  }

  async #unlanded(wire: WireRow, pending: Pending, theirs: RowClocks): Promise<Notes> {
    const notes = await notesOf(this.#view, wire, pending)
    // A merge keeps only the last turn.
    markCopied(this.#context.runtime, pending, notes.clocks)
    return withoutLanded(notes, theirs, this.#writer)
  }

  async #contentOf(row: Row): Promise<Content> {
    const [body] = await openRows(this.#context, [row])
    return contentOf(row, body!.data, body!.bytes)
  }
}
