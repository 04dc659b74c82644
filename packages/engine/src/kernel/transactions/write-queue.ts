import { nextTask } from '@coffer/protocol'
import type { Committer } from '../../storage/commits/committer.ts'
import type { Store } from '../../storage/rows/store.ts'
import { WriteGroup } from './write-group.ts'

/** Past either of these a group commits, so that its first writes are not kept waiting, nor all held in memory. */
const GROUP = { changes: 2000, bytes: 8 << 20 }
/** How long a group stays open while more writes keep arriving. */
const GATHER_MS = 25

interface Write {
  run(group: WriteGroup): Promise<unknown>
  crowded: boolean
  /** It shares its commit with no other, and so may be staged in parts. */
  isLarge: boolean
  resolve(result: unknown): void
  reject(error: unknown): void
}

/** A transaction, which keeps the turn until it calls `release`. */
type Holder = (release: () => void) => void

/** Gives writers their turn, in order of arrival. Writes that wait together share one commit and one flush. */
export class WriteQueue {
  /** A transaction has the turn. */
  isHeld = false
  /** Called when a transaction gets the turn. */
  readonly onHold = new Set<() => void>()
  readonly #store: Store
  readonly #committer: Committer
  #waiting: (Write | Holder)[] = []
  #next = 0
  #running = false

  constructor(store: Store, committer: Committer) {
    this.#store = store
    this.#committer = committer
  }

  get isWaitedFor(): boolean {
    return this.#next < this.#waiting.length
  }

  /** Whether a write that comes now has a transaction before it. */
  get hasTransaction(): boolean {
    return this.isHeld || this.#waiting.slice(this.#next).some((job) => typeof job === 'function')
  }

  /** `crowded` says that the caller has other calls on their way. */
  write<T>(run: (group: WriteGroup) => Promise<T>, crowded = false, isLarge = false): Promise<T> {
    return new Promise((resolve, reject) =>
      this.#add({ run, crowded, isLarge, resolve: resolve as Write['resolve'], reject }),
    )
  }

  /** Resolves, with the function that ends the turn, when all earlier writes have committed. */
  hold(): Promise<() => void> {
    return new Promise((resolve) => this.#add(resolve))
  }

  #add(job: Write | Holder): void {
    this.#waiting.push(job)
    if (this.#running) return
    this.#running = true
    void this.#serve()
  }

  async #serve(): Promise<void> {
    for (let isBusy = false; this.isWaitedFor; isBusy = true) {
      const job = this.#waiting[this.#next]!
      if (typeof job === 'function') {
        this.#next++
        this.isHeld = true
        for (const listener of this.onHold) listener()
        await new Promise<void>((release) => job(release))
        this.isHeld = false
      } else await this.#commitGroup(!job.isLarge && (isBusy || job.crowded), job.isLarge)
      this.#waiting = this.#waiting.slice(this.#next)
      this.#next = 0
    }
    this.#running = false
  }

  /** Writes that are sent together arrive one task apart. Where there are signs of more, `gathers` looks out for them. */
  async #commitGroup(gathers: boolean, isLarge: boolean): Promise<void> {
    const closesAt = gathers ? performance.now() + GATHER_MS : 0
    const group = new WriteGroup(this.#store, isLarge ? () => this.#committer.stage() : undefined)
    const done: [Write, unknown][] = []
    const { steps } = group.draft
    for (let counted = 0, bytes = 0; steps.length < GROUP.changes; ) {
      for (; counted < steps.length; counted++) bytes += steps[counted]!.after?.size ?? 0
      if (bytes > GROUP.bytes) break
      for (let tries = 0; tries < 3 && !this.isWaitedFor && performance.now() < closesAt; tries++) await nextTask()
      const write = this.#waiting[this.#next]
      if (typeof write !== 'object' || write.isLarge !== isLarge) break
      this.#next++
      try {
        done.push([write, await write.run(group)])
      } catch (error) {
        write.reject(error)
      }
      if (isLarge) break
    }
    try {
      await this.#committer.commit(group)
      for (const [write, result] of done) write.resolve(result)
    } catch (error) {
      for (const [write] of done) write.reject(error)
    }
  }
}
