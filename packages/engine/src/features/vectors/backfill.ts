import { anySignal, type Client, toCofferError } from '@coffer/protocol'
import type { Runtime } from '../../kernel/calls/context.ts'
import type { Change, Row, TableRef } from '../../storage/rows/row.ts'
import { slicesOf } from '../../storage/rows/slices.ts'
import { embedBatch } from './embed-batch.ts'
import { digestOf, type RecordText, readTexts, recordsOf, unembedded } from './embedded-text.ts'
import { findEmbedder } from './embedders.ts'
import { type IndexDefinition, indexTable, keyOf, nameOf } from './index-definition.ts'
import { topicOf } from './loaded-index.ts'
import { unprocessable } from './unprocessable.ts'
import { putVector } from './vector-rows.ts'
import { vectorState } from './vector-state.ts'

const BATCH = { rows: 32, bytes: 1 << 20 }

/** Embeds whatever a managed index lacks, or tries again if it has failed. Nothing for an external one. */
export function startBackfill(runtime: Runtime, index: IndexDefinition): Backfill | undefined {
  if (index.sourceType !== 'managed') return undefined
  const { backfills } = vectorState(runtime)
  const backfill = backfills.get(keyOf(index)) ?? new Backfill(runtime, index)
  backfills.set(keyOf(index), backfill)
  backfill.restart()
  return backfill
}

/** Each batch commits on its own, and what is left is found from the rows, so a reload loses one batch at most. */
export class Backfill {
  /** Why some text is without a vector. It stands until a restart. */
  error: string | undefined
  /** Set while it works. */
  running: Promise<void> | undefined
  /** Vectors made so far. */
  written = 0
  readonly #runtime: Runtime
  readonly #index: IndexDefinition
  readonly #stopped = new AbortController()
  readonly #signal: AbortSignal
  /** The records to look at next. */
  #due: Set<string> | 'all' = new Set()

  constructor(runtime: Runtime, index: IndexDefinition) {
    this.#runtime = runtime
    this.#index = index
    this.#signal = anySignal([this.#stopped.signal, runtime.closing])
  }

  restart(): void {
    this.#due = 'all'
    this.#run()
  }

  /** Goes on if it had stopped for an embedder that was down. */
  resume(): void {
    if (this.#due === 'all') this.#run()
  }

  notice({ table, id, after }: Change): void {
    if (table.name !== this.#index.label || table.workspace !== this.#index.workspace) return
    if (!after || after.deleted) return
    if (this.#due !== 'all') this.#due.add(id)
    this.#run()
  }

  /** For a table of which any row may have changed. */
  noticeAll({ workspace, name }: TableRef): void {
    if (name === this.#index.label && workspace === this.#index.workspace) this.restart()
  }

  stop(): void {
    this.#stopped.abort()
  }

  #run(): void {
    if (this.running || !this.#embedder()) return
    const running = this.#work()
    this.running = running
    this.#runtime.background(() => running)
  }

  #embedder(): Client | undefined {
    return this.#signal.aborted ? undefined : findEmbedder(this.#runtime.clients(), this.#index)
  }

  async #work(): Promise<void> {
    // A commit tells of its records one by one, and they should share a batch.
    await Promise.resolve()
    try {
      do await this.#embedAll(await this.#takeDue())
      while ((this.#due === 'all' || this.#due.size > 0) && this.#embedder())
    } catch (error) {
      this.#due = 'all'
      // With no embedder left, its tab has closed: the work is pending again, and has not failed.
      if (this.#embedder()) this.#setError(toCofferError(error).message)
    }
    this.running = undefined
  }

  #takeDue(): Promise<Row[]> {
    // Before the read begins, so that it sees every commit that made these due.
    const due = this.#due
    this.#due = new Set()
    if (due === 'all') this.#setError(undefined)
    return this.#runtime.system().read(async (context) => {
      const { view } = context
      const table = recordsOf(this.#index)
      const slices = due === 'all' ? view.slices(table) : [await view.getAll(table, [...due])]
      const lacking: Row[][] = []
      for await (const records of slices) lacking.push(await unembedded(context, this.#index, records))
      return lacking.flat()
    })
  }

  async #embedAll(records: readonly Row[]): Promise<void> {
    const index = this.#index
    for (const batch of slicesOf(records, BATCH)) {
      const ids = batch.map(({ id }) => id)
      const texts = await this.#runtime.system().read(({ view }) => readTexts(view, index, ids))
      const { vectors, failure } = await embedBatch(this.#runtime, index, texts, this.#signal)
      if (vectors.size > 0) await this.#store(texts, vectors)
      this.written += vectors.size
      if (failure) this.#setError(failure)
    }
  }

  /** Passes over a record whose text has changed meanwhile: that one is due again. */
  async #store(texts: readonly RecordText[], vectors: ReadonlyMap<string, Float32Array>): Promise<void> {
    const index = this.#index
    const embedded = new Map(texts.map(({ record, text }) => [record.id, text]))
    await this.#runtime.system(index.workspace).write(async ({ view }) => {
      if (this.#signal.aborted || !view.get(indexTable(index.workspace), index.id)) return
      const current = await readTexts(view, index, [...vectors.keys()])
      const unchanged = current.filter(({ record, text }) => embedded.get(record.id) === text)
      const digests = await Promise.all(unchanged.map(({ text }) => digestOf(text)))
      for (const [i, { record }] of unchanged.entries())
        putVector(view, index, record, vectors.get(record.id)!, { digest: digests[i]! })
    })
  }

  #setError(error: string | undefined): void {
    if (error === this.error) return
    // The embedder's own message may quote a record's text, so it is not passed on.
    if (error !== undefined && this.error === undefined) {
      const message = `The index on ${nameOf(this.#index)} has failed. ai.indexes.find() says why.`
      this.#runtime.report('embedding texts', unprocessable(message, { id: this.#index.id }))
    }
    this.error = error
    this.#runtime.announce(topicOf(this.#index))
  }
}
