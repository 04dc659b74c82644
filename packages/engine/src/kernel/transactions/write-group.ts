import type { Progress, Value } from '@coffer/protocol'
import type { AuditEvent } from '../../storage/commits/commit-record.ts'
import type { StagedParts } from '../../storage/commits/staged-parts.ts'
import type { Store } from '../../storage/rows/store.ts'
import { StoreDraft } from '../../storage/rows/store-draft.ts'

/** What a write has read cannot be taken back with it: its answer or its error may have told of it. */
export const isRead = (event: AuditEvent) => event.operation === 'read'

/** The writes that will be one commit: a transaction, or those that waited together. */
export class WriteGroup {
  readonly draft: StoreDraft
  readonly events: AuditEvent[] = []
  readonly receipts: [string, Value][] = []
  readonly watchers: ((progress: Progress) => void)[] = []
  /** Set if it is one write alone, which may then go to the disk in parts. */
  readonly #beginStaging: (() => Promise<StagedParts | undefined>) | undefined
  staged: StagedParts | undefined

  constructor(store: Store, beginStaging?: () => Promise<StagedParts | undefined>) {
    this.draft = new StoreDraft(store)
    this.#beginStaging = beginStaging
  }

  /** Whether `stage` can be called. */
  async canStage(): Promise<boolean> {
    this.staged ??= await this.#beginStaging?.()
    return this.staged !== undefined
  }

  /** Puts what has been written so far on the disk, uncommitted. No step may be open but the whole write. */
  stage(): Promise<void> {
    const events = this.events.splice(0)
    this.events.push(...events.filter(isRead))
    return this.staged!.add(
      this.draft,
      events.filter((event) => !isRead(event)),
    )
  }

  /** Undoes a write that has staged parts. */
  async abandon(): Promise<void> {
    const { staged } = this
    if (!staged) return
    this.staged = undefined
    this.draft.clear()
    await staged.abandon()
  }

  readonly onSealed = (done: number, total: number) => {
    for (const watcher of this.watchers) watcher({ phase: 'sealing', done, total })
  }

  /** Gives a function that undoes all that is added from now on. */
  mark(): () => void {
    const steps = this.draft.steps.length
    const events = this.events.length
    return () => {
      this.draft.undoTo(steps)
      this.events.push(...this.events.splice(events).filter(isRead))
    }
  }

  /** Undoes all that `work` added if it throws. */
  async step<T>(work: () => T | Promise<T>): Promise<T> {
    const undo = this.mark()
    try {
      return await work()
    } catch (error) {
      undo()
      throw error
    }
  }
}
