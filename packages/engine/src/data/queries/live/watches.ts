/**
 * The scans that live queries depend on. Each has a topic of its own, which is announced once, by the first commit
 * that could alter what it gave. The query then runs again and leaves a new watch.
 */
import { addTo, type Fields, uuidV7, WATCH_TOPIC } from '@coffer/protocol'
import type { Runtime, WriteContext } from '../../../kernel/calls/context.ts'
import type { Committed } from '../../../kernel/calls/feature.ts'
import { perRuntime } from '../../../kernel/calls/per-runtime.ts'
import type { Change, Row, TableRef } from '../../../storage/rows/row.ts'
import { isLive } from '../../../storage/rows/stored-row.ts'
import { tableTopic } from '../../../storage/rows/topics.ts'
import type { Hint } from '../../../storage/rows/view.ts'
import { TableWatches } from './table-watches.ts'
import type { Delta, Version, Watch } from './watch.ts'

/** Past these, judging a commit costs more than running its table's queries again. */
const MOST_OLD_BYTES = 4 << 20
const MOST_TESTS = 500_000
const MOST_DEFERRED = 200
/** For each connection. Further queries run again at any change to their tables. */
const MOST_WATCHES = 10_000

type Judge = Pick<Watch, 'hints' | 'isAlteredBy'>

export interface Registration {
  readonly topic: string
  readonly table: string
  readonly watch: Judge
  readonly hints: readonly Hint[]
  readonly owner: Set<Registration>
  /** While its query runs, the end of the page is not known, so what may concern it is kept to be judged then. */
  deferred: Delta[] | undefined
}

class Watches {
  readonly #runtime: Runtime
  readonly #prefix = `${WATCH_TOPIC}${uuidV7()}:`
  readonly #byTopic = new Map<string, Registration>()
  readonly #byTable = new Map<string, TableWatches<Registration>>()
  readonly #byConnection = new WeakMap<AbortSignal, Set<Registration>>()
  /** The data of rows that a write is replacing, until it commits. */
  readonly #oldData = new WeakMap<Row, Fields>()
  #count = 0

  constructor(runtime: Runtime) {
    this.#runtime = runtime
  }

  /** It judges every commit from now on. Call `settle` or `release` when the query has run. */
  add(ref: TableRef, watch: Judge, disconnected: AbortSignal): Registration | undefined {
    const owner = this.#ownedBy(disconnected)
    if (disconnected.aborted || owner.size >= MOST_WATCHES) return undefined
    const table = tableTopic(ref)
    const added = { topic: this.#prefix + this.#count++, table, watch, hints: watch.hints, owner, deferred: [] }
    if (!this.#byTable.has(table)) this.#byTable.set(table, new TableWatches())
    this.#byTable.get(table)!.add(added)
    this.#byTopic.set(added.topic, added)
    owner.add(added)
    return added
  }

  settle(registration: Registration): void {
    const { deferred = [], watch } = registration
    registration.deferred = undefined
    if (deferred.some((delta) => watch.isAlteredBy(delta))) this.#announce([registration])
  }

  release(topic: string): void {
    const registration = this.#byTopic.get(topic)
    if (!registration) return
    const watches = this.#byTable.get(registration.table)!
    watches.delete(registration)
    if (watches.all.size === 0) this.#byTable.delete(registration.table)
    this.#byTopic.delete(topic)
    registration.owner.delete(registration)
  }

  /** A commit cannot wait for a row to be opened, so the write does it. Most have just been read. */
  keepOldData({ view }: WriteContext, changes: readonly Change[]): Promise<void> | undefined {
    if (this.#byTable.size === 0) return undefined
    const sealed: Row[] = []
    let bytes = 0
    for (const [, own] of this.#watchedAmong(changes))
      for (const { before } of own) {
        if (!isLive(before)) continue
        bytes += before.size
        if (bytes > MOST_OLD_BYTES) return undefined
        const data = view.peek(before)
        if (data) this.#oldData.set(before, data)
        else sealed.push(before)
      }
    if (sealed.length === 0) return undefined
    return view.open(sealed).then(
      (opened) => sealed.forEach((row, i) => void this.#oldData.set(row, opened[i]!)),
      // A damaged row may still be replaced or deleted. Its table's queries then run again.
      () => {},
    )
  }

  judge(commit: Committed): void {
    if (this.#byTable.size === 0) return
    const altered = new Set(commit.unlisted.flatMap((table) => [...(this.#byTable.get(tableTopic(table))?.all ?? [])]))
    for (const [watches, changes] of this.#watchedAmong(commit.changes)) {
      // A watch holds the values at the end of its page, which must not outlive a forgotten user.
      const isJudged = !commit.scrubbed && this.#judgeTable(watches, changes, commit, altered)
      if (!isJudged) for (const registration of watches.all) altered.add(registration)
      for (const { before } of changes) if (before) this.#oldData.delete(before)
    }
    if (altered.size > 0) this.#announce([...altered])
  }

  /** Gives false if it cannot tell. */
  #judgeTable(watches: TableWatches<Registration>, changes: Change[], commit: Committed, altered: Set<Registration>) {
    const filed = new Set<Registration>()
    let tests = 0
    for (const change of changes) {
      const before = versionOf(change.before, change.before && this.#oldData.get(change.before))
      const after = versionOf(change.after, commit.bodyOf(change)?.data)
      if ((change.before && !before) || (change.after && !after) || tests > MOST_TESTS) return false
      const delta = { before, after }
      if (filed.size > 0) filed.clear()
      if (before) watches.collect(before, filed)
      if (after) watches.collect(after, filed)
      for (const candidates of [filed, watches.unfiled])
        for (const registration of candidates) {
          if (altered.has(registration)) continue
          tests++
          if (!registration.watch.isAlteredBy(delta)) continue
          if (!registration.deferred || registration.deferred.push(delta) > MOST_DEFERRED) altered.add(registration)
        }
    }
    return true
  }

  #watchedAmong(changes: readonly Change[]): Map<TableWatches<Registration>, Change[]> {
    const groups = new Map<TableWatches<Registration>, Change[]>()
    let table: TableRef | undefined
    let watches: TableWatches<Registration> | undefined
    for (const change of changes) {
      if (change.table.kind !== 'record' || change.resealed) continue
      if (change.table !== table) watches = this.#byTable.get(tableTopic(change.table))
      table = change.table
      if (watches) addTo(groups, watches, change)
    }
    return groups
  }

  #announce(registrations: readonly Registration[]): void {
    const topics = registrations.map(({ topic }) => topic)
    for (const topic of topics) this.release(topic)
    this.#runtime.announce(...topics)
  }

  #ownedBy(disconnected: AbortSignal): Set<Registration> {
    const known = this.#byConnection.get(disconnected)
    if (known) return known
    const owned = new Set<Registration>()
    this.#byConnection.set(disconnected, owned)
    disconnected.addEventListener('abort', () => {
      for (const { topic } of owned) this.release(topic)
    })
    return owned
  }
}

function versionOf(row: Row | undefined, data: Fields | undefined): Version | undefined {
  if (row?.deleted) return { row, data: {} }
  return row && data && { row, data }
}

export const watchesOf = perRuntime((runtime) => new Watches(runtime))
