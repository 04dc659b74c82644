import { CofferError } from '@coffer/protocol'
import type { Storage, Vault } from '@coffer/vault'
import type { Trail } from '../commits/trail.ts'
import type { Layers } from '../rows/layer.ts'
import type { Layout } from '../rows/layout.ts'
import { NO_ROWS, type RowSets } from '../rows/row-set.ts'
import type { Store } from '../rows/store.ts'
import type { Table } from '../rows/table.ts'
import { install, type Manifest, type Reach, SEGMENTS_VERSION } from './manifest.ts'
import { type Pages, PageWriter, textOf } from './pages.ts'
import { HEAD_BYTES, saveTables, widenRows, writeApart } from './save-tables.ts'
import { Segment } from './segment.ts'
import { SegmentFiles } from './segment-files.ts'

/** The pages in use move to a new file once the rest are this share of them, and this much more. */
const UNUSED = { share: 1 / 3, bytes: 256 * 1024 }
/** Opening goes through so many changes and commits in about the time that it takes to read the manifest. */
const CHEAP_TO_REPLAY = 100

export interface SegmentsParts {
  vault: Vault
  storage: Storage
  store: Store
  trail: Trail
  /** Nothing is read from segments or written to them, and all heads stay in memory. */
  salvage: boolean
}

/** The saved state of all tables. It is derived: the vault can give all of it again. One thing is done at a time. */
export class Segments {
  /** Entries that have gone missing from the vault. */
  damaged = 0
  readonly #parts: SegmentsParts
  readonly #files: SegmentFiles
  #pages: Pages | undefined
  /** Its key is gone from the disk, so its pages must move to a new file. */
  #isRevoked = false
  /** The last commit that the file has. */
  #savedCommit = 0
  /** What the last save left in memory, as it failed or as it belongs there. Only more than that calls for another. */
  #leftUnsaved = 0
  /** Tables have segments that the manifest does not name yet. */
  #isAhead = false
  #giveWay = new AbortController()
  #turn: Promise<unknown> = Promise.resolve()

  constructor(parts: SegmentsParts) {
    this.#parts = parts
    this.#files = new SegmentFiles(parts)
  }

  get bytes(): number {
    return this.#pages?.file.bytes ?? 0
  }

  get isDamaged(): boolean {
    return this.#pages?.isDamaged ?? false
  }

  /** How much of their share of memory the heads that are not saved take. Over 1, they must be saved. */
  get fullness(): number {
    return this.#parts.salvage ? 0 : (this.#unsaved().bytes - this.#leftUnsaved) / this.#parts.store.budgets.unsaved
  }

  /** Whether saving now would spare the next opening more than it costs. */
  get isDue(): boolean {
    const { store, trail } = this.#parts
    const commits = trail.head().commit - this.#savedCommit
    const work = commits + this.#unsaved().rows
    if (this.#isRevoked || this.#isAhead) return true
    return commits > 0 && (work >= CHEAP_TO_REPLAY || work * 100 >= store.rowCount || !this.#pages)
  }

  /** Gives the empty store its tables from the files with these names. Nothing if there are none that fit the vault. */
  async open(names: readonly string[]): Promise<Reach | undefined> {
    const { store, trail, salvage } = this.#parts
    const found = salvage ? undefined : await this.#files.open(names)
    const bytes = found && (await found.pages.file.read(found.first))
    const manifest: Manifest | undefined = bytes && JSON.parse(textOf(bytes))
    if (manifest?.version !== SEGMENTS_VERSION || !(await trail.has(manifest.reach))) return undefined
    if (!install(manifest, found!.pages, store)) return undefined
    this.#pages = found!.pages
    this.#savedCommit = manifest.reach.commit
    this.damaged = manifest.reach.damaged
    return manifest.reach
  }

  /** Gives up the file. The tables that had rows in it are lost until the vault has been replayed. */
  discard(): Promise<void> {
    return this.#inTurn(() => this.#discard())
  }

  /** Says whether they were saved. If the disk is full or fails, the rows stay in memory. */
  async save(): Promise<boolean> {
    const { signal } = this.#giveWay
    try {
      return await this.#inTurn(() => this.#tryToSave(signal))
    } catch (error) {
      if (error !== signal.reason) throw error
      return this.save()
    }
  }

  /** See `HeadKeeper`. If the disk cannot take the new segments, it throws, and the table is as it was. */
  widen(table: Table, wanted: Layout): Promise<void> {
    return this.#atOnce(async () => {
      const old = table.layout
      const layout = old.with(wanted)
      const { saved, rows } = table
      const isRewritten = saved.live instanceof Segment && !saved.live.layout.includes(layout)
      const { longHeadBytes } = table
      try {
        await widenRows(rows.live.added.values(), layout, this.#parts.store)
        table.layout = layout
        if (isRewritten) await this.#save()
      } catch (error) {
        table.layout = old
        table.longHeadBytes = longHeadBytes
        for (const row of rows.live.added.values()) row.indexed = old.projection.apply(row.indexed)
        throw error
      }
    })
  }

  /** See `StagingParts`. All tables must have been saved, and none may be until they take these or give them up. */
  writeApart(table: Table, below: RowSets, changes: Layers): Promise<RowSets> {
    return this.#inTurn(() => writeApart(this.#parts.store, new PageWriter(this.#pages!), table, below, changes))
  }

  noteTaken(): void {
    this.#isAhead = true
  }

  /**
   * Runs work after which the file must hold nothing that it does now: a scrub, or a change of the root key. The
   * file's key leaves the disk first, so a crash leaves nothing readable. What is still wanted then moves to a new file.
   */
  whileErased<T>(work: () => Promise<T>): Promise<T> {
    return this.#atOnce(async () => {
      await this.#files.removeAllBut(this.#pages)
      this.#isRevoked = this.#pages !== undefined
      this.#pages?.file.revoke()
      const result = await work()
      await this.#parts.store.replaced.removeFile()
      if (!this.#isRevoked) return result
      // The work stands, whatever fails here. The next read then repairs the tables, or says why it cannot.
      const isSaved = await this.#tryToSave().catch(() => false)
      if (!isSaved) await this.#discard().catch(() => {})
      return result
    })
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      this.#files.close()
      await this.#parts.store.replaced.removeFile()
    })
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#turn.then(work)
    // Its caller gets the error; the next only waits for it.
    this.#turn = done.catch(() => {})
    return done
  }

  /** For what a call waits for: a save that is under way stops, and starts again afterwards. */
  #atOnce<T>(work: () => Promise<T>): Promise<T> {
    this.#giveWay.abort()
    this.#giveWay = new AbortController()
    return this.#inTurn(work)
  }

  #unsaved(isCounted = (_: Table) => true): { rows: number; bytes: number } {
    const unsaved = { rows: 0, bytes: 0 }
    for (const table of this.#parts.store.tables().filter(isCounted)) {
      const { live, dead } = table.rows
      const rows = live.added.size + live.hidden.size + dead.added.size + dead.hidden.size
      unsaved.bytes += rows * HEAD_BYTES
      if (table.changedAt > this.#savedCommit && (!table.spec.resident || rows > CHEAP_TO_REPLAY)) unsaved.rows += rows
    }
    return unsaved
  }

  async #discard(): Promise<void> {
    for (const table of this.#parts.store.tables()) {
      if (table.saved.live === NO_ROWS && table.saved.dead === NO_ROWS) continue
      table.clear()
      table.isLost = true
    }
    this.#pages = undefined
    this.#isRevoked = false
    this.#savedCommit = 0
    await this.#files.removeAllBut(undefined)
  }

  async #tryToSave(signal?: AbortSignal): Promise<boolean> {
    if (this.#parts.salvage) return false
    let isSaved = false
    try {
      await this.#save(signal)
      isSaved = true
      return true
    } catch (error) {
      if (error instanceof CofferError && ['QUOTA_EXCEEDED', 'STORAGE_UNAVAILABLE'].includes(error.code)) return false
      throw error
    } finally {
      // What was written meanwhile is not left, but still to come.
      this.#leftUnsaved = this.#unsaved((table) => !isSaved || table.spec.resident === true).bytes
    }
  }

  async #save(signal?: AbortSignal): Promise<void> {
    const { store } = this.#parts
    const current = this.#pages
    const canAppend = current && !this.#isRevoked
    await this.#saveTo(canAppend ? current : undefined, signal)
    const segments = store.tables().flatMap(({ saved }) => [saved.live, saved.dead])
    const used = segments.reduce((sum, segment) => sum + (segment instanceof Segment ? segment.bytes : 0), 0)
    if (!canAppend || this.bytes <= used * (1 + UNUSED.share) + UNUSED.bytes) return
    // They are saved by now. If there is no room for a second file, the next save tries again.
    await this.#saveTo(undefined, signal).catch(() => {})
  }

  /** Without a file, to a new one. */
  async #saveTo(given: Pages | undefined, signal?: AbortSignal): Promise<void> {
    const { store, trail } = this.#parts
    try {
      const pages = given ?? (await this.#files.create())
      const { commit, hash } = trail.head()
      const isWhole = store.isOpen && !store.tables().some((table) => table.isLost)
      await saveTables(
        store,
        new PageWriter(pages, signal),
        isWhole ? { commit, hash, seq: trail.lastSeq, damaged: this.damaged } : undefined,
      )
      if (isWhole) this.#savedCommit = commit
      this.#isAhead = false
      this.#pages = pages
      this.#isRevoked = false
    } finally {
      await this.#files.removeAllBut(this.#pages)
    }
  }
}
