import { sleep } from '@coffer/protocol'
import type { Vault } from '@coffer/vault'
import { pause } from '../../storage/pause.ts'
import type { Segments } from '../../storage/segments/segments.ts'
import type { CallEngine } from '../calls/engine.ts'

/** Long enough for an app to have asked for its first screen. */
const FIRST_SHRINK_MS = 250
const IDLE_MS = 2000
/** Under writes that never stop, it is done this often anyway. */
const LONGEST_WAIT_MS = 60_000
/** After so many changes it looks whether their heads have outgrown their share of memory. */
const CHANGES_BETWEEN_LOOKS = 1000
/** What a commit leaves to a save that it would otherwise outrun. */
const WAY_GIVEN = { msPerChange: 0.02, mostMs: 25 }

interface KeptEngine extends CallEngine {
  readonly vault: Vault
  readonly segments: Segments
}

/** Saves derived state and gives back free space, when the engine is idle and before it closes. */
export class Housekeeper {
  readonly #engine: KeptEngine
  #changesSinceLook = 0
  #firstCommit = 0
  #lastCommit = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  #work: Promise<unknown> = Promise.resolve()
  /** The save that is freeing memory. It never rejects. */
  #relief: Promise<unknown> | undefined

  constructor(engine: KeptEngine) {
    this.#engine = engine
    if (engine.segments.isDue) this.noteCommit(0)
    // A tab that was closed at once after a large delete left this undone.
    setTimeout(() => engine.background(() => this.#shrink(), 'tidying the files'), FIRST_SHRINK_MS).unref?.()
  }

  noteCommit(changes: number): void {
    this.#lastCommit = Date.now()
    this.#changesSinceLook += changes
    if (this.#changesSinceLook >= CHANGES_BETWEEN_LOOKS) this.#relieveMemory()
    if (this.#timer) return
    this.#firstCommit = this.#lastCommit
    this.#wait(IDLE_MS)
  }

  /**
   * Before a commit. A save takes many small turns and a bulk write few long ones, so writes that never stop would
   * outrun it. They give way for a moment, and until its end if the heads have twice their share all the same.
   */
  giveWay(changes: number): Promise<unknown> | undefined {
    if (!this.#relief) return undefined
    if (this.#engine.segments.fullness > 2) return this.#relief
    const ms = Math.floor(Math.min(changes * WAY_GIVEN.msPerChange, WAY_GIVEN.mostMs))
    return ms > 0 ? Promise.race([this.#relief, sleep(ms)]) : undefined
  }

  /** Unless forced, the segments are left while replaying the changes costs less than saving them. */
  save(force = false): Promise<void> {
    const engine = this.#engine
    const done = this.#work.then(async () => {
      if (engine.salvaging) return
      if (force || engine.segments.isDue) await this.#saveSegments()
      for (const feature of engine.features)
        await feature.save?.(engine).catch((error) => engine.report('saving indexes', error))
    })
    // Its caller gets the error; the next save only waits for it.
    this.#work = done.catch(() => {})
    return done
  }

  async tidy(force = false): Promise<void> {
    await this.save(force)
    await this.#shrink()
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer)
    await this.tidy().catch((error) => this.#engine.report('closing', error))
  }

  #wait(ms: number): void {
    if (this.#engine.closing.aborted) return
    this.#timer = setTimeout(() => this.#wake(), ms)
    // An idle database must not keep a Node process alive.
    this.#timer.unref?.()
  }

  #wake(): void {
    const due = Math.min(this.#lastCommit + IDLE_MS, this.#firstCommit + LONGEST_WAIT_MS) - Date.now()
    this.#timer = undefined
    // It is further off than that only if the clock has been set back.
    if (due > 0 && due <= IDLE_MS) this.#wait(due)
    else this.#engine.background(() => this.tidy(), 'tidying the files')
  }

  async #saveSegments(): Promise<void> {
    const { store, segments } = this.#engine
    await store.keeper.repair()
    await store.withRepair(() => segments.save())
  }

  #relieveMemory(): void {
    this.#changesSinceLook = 0
    if (this.#relief || this.#engine.segments.fullness <= 1) return
    this.#engine.background(() => {
      const saved = this.#saveSegments()
      this.#relief = Promise.allSettled([saved]).then(() => {
        this.#relief = undefined
      })
      return saved
    }, 'saving indexes')
  }

  async #shrink(): Promise<void> {
    const { committer, vault, salvaging } = this.#engine
    while (!salvaging && (await committer.alone(() => vault.file.shrink()))) await pause()
  }
}
