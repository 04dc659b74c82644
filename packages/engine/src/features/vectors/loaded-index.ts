import { QuantisedIndex, type Sliced } from '@coffer/vector'
import type { ReadContext, Runtime } from '../../kernel/calls/context.ts'
import type { Committed } from '../../kernel/calls/feature.ts'
import { pause } from '../../storage/pause.ts'
import type { Change, Row } from '../../storage/rows/row.ts'
import { slicesOf } from '../../storage/rows/slices.ts'
import { CodedRows, spread } from './coded-rows.ts'
import { type IndexDefinition, keyOf } from './index-definition.ts'
import { removePages } from './paged-codes.ts'
import { readSavedIndex, saveIndex } from './saved-index.ts'
import { vectorOf, vectorTable } from './vector-rows.ts'

/** Fewer vectors than this are simply scored one by one, and have no codes. */
export const CODED_FROM = 256
/** Below this an exact search is about as quick as one by lists. */
const AUTO_LISTS_FROM = 20_000
/** Training waits for a pause in writing, or for a search, so that a bulk load is not trained on many times. */
const QUIET_MS = 2000
const READ_AT_ONCE = { rows: 512 }

/** Live queries on an index's status watch this. */
export const topicOf = (index: IndexDefinition) => `vector-index/${keyOf(index)}`

/** The codes and lists of one index, in memory. All of it is derived from rows, and can be discarded at any time. */
export class LoadedIndex {
  readonly index: IndexDefinition
  /** Resolves when every row is coded, or the index is discarded. */
  readonly loaded: Promise<void>
  /** Set once commits are being followed. */
  coded: CodedRows | undefined
  /** The version of the vectors' table that `coded` stands for. */
  version = 0
  readonly #runtime: Runtime
  readonly #discarded = new AbortController()
  readonly #giveUp: () => void
  #upkeep: Promise<void> | undefined
  #quiet: ReturnType<typeof setTimeout> | undefined
  #saving: Promise<void> = Promise.resolve()
  #unsaved = false

  /** `giveUp` is called if there is nothing to load, or loading fails. */
  constructor(runtime: Runtime, index: IndexDefinition, giveUp: () => void) {
    this.#runtime = runtime
    this.index = index
    this.#giveUp = giveUp
    this.loaded = this.#load()
    const settled = this.loaded.then(
      () => this.#tendWhenQuiet(),
      (error) => {
        giveUp()
        runtime.report('loading a vector index', error)
      },
    )
    runtime.background(() => settled)
  }

  /** Lists are being made, or are about to be. */
  get training(): boolean {
    const quantised = this.coded?.quantised
    if (!quantised || !this.#wantsLists(quantised)) return false
    return !quantised.lists || quantised.lists.drifted(quantised.size)
  }

  /** Starts afresh from the commit that brought most of the rows, so that those need not be read back. */
  seed(rows: readonly Row[], changes: readonly Change[], commit: Committed): void {
    const written = changes.flatMap((change) => commit.bodyOf(change) ?? [])
    const quantised = QuantisedIndex.around(this.index.similarityFunction, spread(written).map(vectorOf))
    this.coded = new CodedRows(quantised, rows)
    this.apply(changes, commit)
  }

  apply(changes: readonly Change[], commit: Committed): void {
    const { coded } = this
    if (!coded) return
    for (const change of changes)
      if (!change.after || change.after.deleted) coded.remove(change.id)
      else if (change.resealed) coded.reseal(change.after)
      else coded.put(change.after, vectorOf(commit.bodyOf(change)!))
    this.version = this.#runtime.committed().changedAt(vectorTable(this.index))
    this.#unsaved = true
    this.#tendWhenQuiet()
  }

  /** Files new vectors and trains lists, as far as that is due. Call it once `loaded` has resolved. */
  tend(): Promise<void> {
    if (!this.#upkeep && this.#dueWork()) {
      const upkeep = this.#keepUp().finally(() => {
        this.#upkeep = undefined
        this.#runtime.announce(topicOf(this.index))
      })
      this.#upkeep = upkeep
      this.#runtime.background(() => upkeep, 'training a vector index')
    }
    return this.#upkeep ?? Promise.resolve()
  }

  save(): Promise<void> {
    this.#saving = this.#saving.then(async () => {
      if (!this.coded || !this.#unsaved) return
      this.#unsaved = false
      const saved = await saveIndex(this.#runtime.sideFiles, this.index, this.coded.quantised, this.#discarded.signal)
      this.#unsaved ||= !saved
    })
    return this.#saving
  }

  /** Resolves when no save is writing any more. */
  discard(): Promise<void> {
    this.#discarded.abort()
    clearTimeout(this.#quiet)
    this.coded = undefined
    return this.#saving
  }

  get #stopped(): boolean {
    return this.#discarded.signal.aborted || this.#runtime.closing.aborted
  }

  async #load(): Promise<void> {
    const work = this.#runtime.system()
    const saved = await readSavedIndex(this.#runtime.sideFiles, this.index)
    await work.read((context) => this.#follow(context, saved))
    await removePages(this.#runtime.sideFiles, this.index)
    // Many short reads, so that commits go on meanwhile.
    while (this.coded?.missing.size && !this.#stopped) await work.read((context) => this.#codeMissing(context))
    this.#runtime.announce(topicOf(this.index))
  }

  async #follow({ view }: ReadContext, saved: QuantisedIndex | undefined): Promise<void> {
    if (this.#stopped || this.coded) return
    const table = vectorTable(this.index)
    const rows: Row[] = []
    for await (const slice of view.slices(table)) rows.push(...slice)
    if (rows.length === 0) return this.#giveUp()
    const quantised =
      saved ?? QuantisedIndex.around(this.index.similarityFunction, (await view.openBodies(spread(rows))).map(vectorOf))
    if (this.#stopped || this.coded) return
    // Commits have gone on since this read began, and are followed only from here.
    const latest = this.#runtime.committed()
    this.version = latest.changedAt(table)
    this.coded = new CodedRows(quantised, this.version === view.changedAt(table) ? rows : latest.rows(table))
    this.#unsaved = quantised.changedPages.size > 0
  }

  async #codeMissing({ view }: ReadContext): Promise<void> {
    const { coded } = this
    if (!coded) return
    const [next = []] = slicesOf(coded.missing.values(), READ_AT_ONCE)
    // A row may be newer than this read, or be replaced during it.
    const seen = await view.mapWhenRead(next, ({ table, id }) => view.get(table, id))
    const rows = next.filter((row, i) => seen[i]?.seq === row.seq)
    for (const [i, body] of (await view.openBodies(rows)).entries())
      if (coded.missing.get(rows[i]!.id) === rows[i]) coded.put(rows[i]!, vectorOf(body))
    this.#unsaved = true
    await pause()
  }

  #wantsLists({ size, lists }: QuantisedIndex): boolean {
    const from = { flat: Number.POSITIVE_INFINITY, ivf: CODED_FROM, auto: AUTO_LISTS_FROM / (lists ? 2 : 1) }
    return size >= from[this.index.kind]
  }

  #dueWork(): Sliced<void> | undefined {
    const quantised = this.coded?.quantised
    if (!quantised || this.#stopped) return undefined
    if (!this.#wantsLists(quantised)) quantised.lists = undefined
    if (this.training) return quantised.train()
    return quantised.lists?.unfiled.size ? quantised.fileNewcomers() : undefined
  }

  async #keepUp(): Promise<void> {
    const listsBefore = this.coded?.quantised.lists
    for (let work = this.#dueWork(); work; work = this.#dueWork()) {
      for (const _ of work) {
        await pause()
        if (this.#stopped) return
      }
      this.#unsaved = true
    }
    // Training is too dear to lose to a closed tab.
    if (this.coded?.quantised.lists !== listsBefore) await this.save()
  }

  #tendWhenQuiet(): void {
    clearTimeout(this.#quiet)
    if (this.#stopped) return
    // A failure of the load, or of the training, is reported where it happens.
    this.#quiet = setTimeout(() => this.loaded.then(() => this.tend()).catch(() => {}), QUIET_MS)
  }
}
