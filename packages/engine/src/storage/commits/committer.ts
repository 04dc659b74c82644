import { CofferError, nextTask, type Value } from '@coffer/protocol'
import type { Storage } from '@coffer/vault'
import { PackedBody } from '../rows/packed-bodies.ts'
import type { StoreDraft } from '../rows/store-draft.ts'
import type { StoredChange, StoredRow } from '../rows/stored-row.ts'
import { changedTopics, wholeTableTopics } from '../rows/topics.ts'
import type { AuditEvent, CommitRecord } from './commit-record.ts'
import type { Committed } from './committed.ts'
import { Restatement } from './restatement.ts'
import { type Notes, sealCommit } from './seal-commit.ts'
import { assignKeys } from './sealing-keys.ts'
import { StagedParts, type StagingParts } from './staged-parts.ts'
import { AUDIT_TOPIC } from './trail.ts'

export interface Pending {
  /** Left out for a commit of events alone, which needs no turn among the writers. */
  readonly draft?: StoreDraft
  /** What the draft has put on the disk already. */
  readonly staged?: StagedParts | undefined
  readonly events: AuditEvent[]
  readonly receipts?: [id: string, receipt: Value][]
  onSealed?(done: number, total: number): void
}

export interface CommitListener {
  /** Whether anyone has a live query, and so needs topics. */
  readonly watched: boolean
  /** What a commit of so many changes must wait for, if anything. */
  beforeCommit(changes: number): Promise<unknown> | undefined
  afterCommit(commit: Committed, topics: string[]): void
}

export interface CommitParts extends StagingParts {
  readonly storage: Storage
  /** All derived state on the disk. */
  readonly sideFiles: { whileErased<T>(work: () => Promise<T>): Promise<T> }
}

/** The one way into the vault: seal, append, flush, apply, tell. */
export class Committer {
  readonly #parts: CommitParts
  readonly #listener: CommitListener
  #queue: Promise<unknown> = Promise.resolve()
  #isSalted = false

  constructor(parts: CommitParts, listener: CommitListener) {
    this.#parts = parts
    this.#listener = listener
  }

  /** Runs work on the vault file between commits. */
  alone<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.#queue.then(work)
    // Its caller gets the error; the next only waits for it.
    this.#queue = done.catch(() => {})
    return done
  }

  /** Resolves when the reads that are running now have ended, and with them all use of the entries that they saw. */
  readsEnded(): Promise<void> {
    return this.#parts.store.pins.ended()
  }

  /** Resolves once it is on the disk and visible. If it rejects, nothing has changed. */
  commit(pending: Pending): Promise<void> {
    const changes = pending.draft?.changes() ?? []
    if (pending.staged)
      return pending.staged.end(async () => {
        await this.#append(pending, changes, {})
        await this.#parts.storage.durable?.()
      })
    if (changes.length === 0 && pending.events.length === 0) return Promise.resolve()
    const notes: Notes = pending.draft?.scrubs ? { scrub: true } : {}
    const append = () => this.#parts.store.withRepair(() => this.alone(() => this.#commit(pending, changes, notes)))
    return (changes.length > 0 && this.#listener.beforeCommit(changes.length)?.then(append)) || append()
  }

  /** For the writer whose turn it is. */
  stage(): Promise<StagedParts | undefined> {
    return StagedParts.begin(this.#parts, (work) => this.alone(work))
  }

  /** Vouches for entries that no commit does yet. `upTo` is the last of those, for an opening that finds this half done. */
  restate({ parts }: Restatement, upTo?: number): Promise<void> {
    return this.alone(async () => {
      for (const [i, restated] of parts.entries())
        await this.#commit({ events: [] }, [], { restated, restatingUpTo: i < parts.length - 1 ? upTo : undefined })
    })
  }

  /** Drops the commits up to one, with their events. Later commits vouch for the entries that those did. */
  prune(upTo: number, events: AuditEvent[] = []): Promise<void> {
    const { trail } = this.#parts
    return this.alone(async () => {
      if (upTo < trail.first()) return
      const ledger = await trail.ledger()
      // Pruning would make a broken trail look whole.
      if (ledger.broken) throw new CofferError('CORRUPT', `${ledger.broken.reason}, so nothing was pruned`)
      const restatement = new Restatement()
      for (let seq = 1; seq <= ledger.lastSeq; seq++)
        if ((ledger.voucherOf(seq)?.commit ?? upTo + 1) <= upTo) restatement.add(seq, ledger.nonceAt(seq)!)
      const { value: last } = await trail.commits({ after: upTo - 1, pageSize: 1 }).next()
      for (const restated of restatement.parts) await this.#commit({ events: [] }, [], { restated })
      await this.#commit({ events }, [], { scrub: true, pruned: { commit: upTo, hash: last.hash } })
    })
  }

  async #commit(pending: Pending, changes: StoredChange[], notes: Notes): Promise<void> {
    const { sideFiles, storage, vault } = this.#parts
    const attempt = () => vault.transact(() => this.#append(pending, changes, notes))
    // A failure empties the log, which may be all the room that a second try needs.
    const append = () =>
      attempt().catch((error) => {
        if (error instanceof CofferError && error.code === 'QUOTA_EXCEEDED') return attempt()
        throw error
      })
    await (notes.scrub ? sideFiles.whileErased(append) : append())
    await storage.durable?.()
  }

  /** Inside the vault's transaction, which it commits. */
  async #append(pending: Pending, changes: StoredChange[], notes: Notes): Promise<void> {
    const { vault, store, trail } = this.#parts
    const { draft, staged, events, receipts, onSealed } = pending
    const doomedKeys = draft ? await assignKeys(vault, draft, changes) : []
    const contents = { changes, events, receipts, notes, onSealed, needsSalt: !this.#isSalted }
    const from = staged?.tip ?? { head: trail.head(), lastSeq: trail.lastSeq }
    const { record, sealed, tip, added, removed } = await sealCommit(vault, from, contents)
    const position = tip.head.commit
    if (store.pins.held.size > 0) await store.replaced.prepare(removed)

    const finish = () => {
      const newestPin = [...store.pins.held].at(-1)
      if (newestPin)
        store.replaced.keep(
          removed.filter((row) => row.seq <= newestPin.lastSeq),
          position,
        )
      for (const seq of staged?.removed ?? []) vault.file.removeEntry(seq)
      for (const seq of record.removed) vault.file.removeEntry(seq)
      for (const key of doomedKeys) vault.destroyKey(key)
      if (record.pruned) vault.file.removeCommits(record.pruned.commit)
      vault.file.add('commits', { position, key: 0, sealed })
      vault.file.commit(!staged && (changes.length === 0 || changes.some(({ after }) => !after || after.deleted)))
      for (const [i, row] of added.entries()) row.seq = record.first + i
      this.#isSalted = true
      trail.lastSeq = tip.lastSeq
      trail.advance(tip.head)
      this.#publish(position, record, changes, pending)
    }
    // What is erased must not live on for an older read, nor come back through one into a cache or an index. Nor can
    // a read's version be kept across staged parts, whose changes are no longer known.
    if (record.scrub || doomedKeys.length > 0 || staged) await store.pins.withoutReads(finish)
    else finish()
    if (vault.file.hasLongLog) void this.#rewindLog()
  }

  /** Once the writers have their answers, so that it runs while the app prepares its next call. */
  async #rewindLog(): Promise<void> {
    const { file } = this.#parts.vault
    await nextTask()
    await this.alone(() => file.hasLongLog && file.tryToRewindLog())
  }

  #publish(commit: number, record: CommitRecord, changes: StoredChange[], { draft, staged }: Pending): void {
    const { events, sequence, time, last, scrub } = record
    const { store, vault, segments } = this.#parts
    const unlisted = staged ? draft!.handOver(commit) : []
    if (staged) segments.noteTaken()
    const topics = this.#listener.watched
      ? changedTopics(changes).concat(unlisted.flatMap(wholeTableTopics), events.length || staged ? AUDIT_TOPIC : [])
      : []
    if (changes.length > 0 || staged) store.publish(changes, commit, last)
    if (scrub) {
      store.bodies.clear()
      // If the disk fails here, the commit stands, and the next open empties the log.
      vault.file.tryToEmptyLog()
    }
    const bodyOf: Committed['bodyOf'] = ({ after }) => (after?.deleted ? undefined : (after as StoredRow)?.pending)
    for (const part of staged?.commits() ?? [])
      this.#listener.afterCommit({ ...part, changes: [], unlisted: [], scrubbed: false, bodyOf }, [])
    this.#listener.afterCommit(
      { commit, sequence, time, changes, unlisted, events, scrubbed: scrub === true, bodyOf },
      topics,
    )
    for (const { after: row, resealed } of changes) {
      if (!row) continue
      // The cache is for what calls use, and a bulk load would only flush it.
      if (!row.pending!.bytes && !resealed && !(row.pending instanceof PackedBody))
        store.bodies.keepText(row, row.pending!.text)
      row.pending = undefined
    }
  }
}
