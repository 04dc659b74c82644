import { CofferError } from '@coffer/protocol'
import type { Session, Watcher } from '../session/session.ts'

export type Query<T> = (onRead: (topics: readonly string[]) => void) => T | Promise<T>

interface Listener<T> {
  result(result: T): void
  error(error: Error): void
  ended(error?: CofferError): void
}

/** While changes keep coming, the rest between two runs doubles from the shortest to the longest. */
const SHORTEST_REST_MS = 16
const LONGEST_REST_MS = 256

/** Runs a query now, and again after each change to what it read. One run is under way at a time. */
export class Rerunner<T> implements Watcher {
  readonly #session: Session
  readonly #query: Query<T>
  readonly #listener: Listener<T>
  /** What the last run read. `undefined` if it failed before that was known, and then any change counts. */
  #reads: Set<string> | undefined
  /** During a run: what has changed since it began, or `all`. */
  #missed: Set<string> | 'all' | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  #restMs = 0
  #lastRunEnd = 0

  constructor(session: Session, query: Query<T>, listener: Listener<T>) {
    this.#session = session
    this.#query = query
    this.#listener = listener
    session.watchers.add(this)
    queueMicrotask(() => this.#run())
  }

  changed(topics?: readonly string[]): void {
    if (this.#missed instanceof Set && topics) for (const topic of topics) this.#missed.add(topic)
    else if (this.#missed) this.#missed = 'all'
    else if (topics?.some((topic) => this.#reads?.has(topic) ?? true) ?? true) this.#schedule()
  }

  ended(error?: CofferError): void {
    this.#listener.ended(error)
  }

  stop(): void {
    this.#session.watchers.delete(this)
    clearTimeout(this.#timer)
  }

  get #stopped(): boolean {
    return !this.#session.watchers.has(this)
  }

  #schedule(): void {
    if (this.#timer !== undefined) return
    const rested = performance.now() - this.#lastRunEnd
    const inBurst = rested < Math.max(this.#restMs, SHORTEST_REST_MS)
    this.#restMs = inBurst ? Math.min(Math.max(this.#restMs * 2, SHORTEST_REST_MS), LONGEST_REST_MS) : 0
    this.#timer = setTimeout(() => this.#run(), Math.max(0, this.#restMs - rested))
  }

  async #run(): Promise<void> {
    if (this.#stopped) return
    if (this.#session.ended) return this.ended(this.#session.ended)
    this.#timer = undefined
    this.#missed = new Set()
    const reads = new Set<string>()
    let outcome: { result: T } | { error: Error }
    try {
      const result = await this.#query((topics) => {
        for (const topic of topics) reads.add(topic)
      })
      outcome = { result }
    } catch (error) {
      outcome = { error: error as Error }
    }
    if (this.#stopped) return

    const missed = this.#missed as Set<string> | 'all'
    const code = 'error' in outcome && outcome.error instanceof CofferError ? outcome.error.code : undefined
    this.#missed = undefined
    this.#reads = code === 'TIMEOUT' || (code && reads.size === 0) ? undefined : reads
    this.#lastRunEnd = performance.now()
    this.changed(missed === 'all' ? undefined : [...missed])

    if ('result' in outcome) this.#listener.result(outcome.result)
    else if (code === 'UNAUTHORIZED') this.ended(outcome.error as CofferError)
    else this.#listener.error(outcome.error)
  }
}
