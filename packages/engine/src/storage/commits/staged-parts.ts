/**
 * A write that is too large to wait in memory goes to the disk in parts, and is still all or nothing. Each part is a
 * commit in one SQLite transaction, which stays open until the write's last commit. Its heads go into segments that
 * only the draft reads, and that become the tables' own with that last commit.
 */
import { CofferError } from '@coffer/protocol'
import { fromUtf8, utf8, type Vault } from '@coffer/vault'
import type { Layers } from '../rows/layer.ts'
import type { RowSets } from '../rows/row-set.ts'
import type { Store } from '../rows/store.ts'
import type { StoreDraft } from '../rows/store-draft.ts'
import type { Table } from '../rows/table.ts'
import type { AuditEvent } from './commit-record.ts'
import type { Committed } from './committed.ts'
import { sealCommit, type Tip } from './seal-commit.ts'
import { assignKeys } from './sealing-keys.ts'
import type { Trail } from './trail.ts'

export interface StagingParts {
  readonly vault: Vault
  readonly store: Store
  readonly trail: Trail
  readonly segments: {
    save(): Promise<boolean>
    /** Segments with a layer's changes, which the file does not name. */
    writeApart(table: Table, below: RowSets, changes: Layers): Promise<RowSets>
    /** The tables have taken such segments. */
    noteTaken(): void
  }
}

export type StagedCommit = Pick<Committed, 'commit' | 'sequence' | 'time' | 'events'>

/** No other commit is made, and no segments are saved, from `begin` until `end` or `abandon`. */
export class StagedParts {
  tip: Tip
  /** The entries that the parts replace. Older reads need them until the end. */
  readonly removed: number[] = []
  readonly #parts: StagingParts
  /** Each a `StagedCommit` in JSON. As objects, the ids in their events would take several times the room. */
  readonly #commits: Uint8Array[] = []
  readonly #end: (last: () => Promise<void>) => Promise<void>

  /** Nothing if the segments cannot be saved. `alone` runs work between commits. */
  static begin(parts: StagingParts, alone: (work: () => Promise<void>) => Promise<void>) {
    return new Promise<StagedParts | undefined>((begun, failed) => {
      const ended: Promise<void> = alone(async () => {
        if (!(await parts.segments.save())) return begun(undefined)
        await parts.vault.transact(async () => {
          const last = await new Promise<() => Promise<void>>((give) => {
            const end = (work: () => Promise<void>) => {
              give(work)
              return ended
            }
            begun(new StagedParts(parts, end))
          })
          await last().catch((error) => {
            // Their positions will be used again.
            parts.store.forgetAfter(parts.trail.lastSeq)
            throw error
          })
        })
      })
      ended.catch(failed)
    })
  }

  private constructor(parts: StagingParts, end: (last: () => Promise<void>) => Promise<void>) {
    this.#parts = parts
    this.#end = end
    this.tip = { head: parts.trail.head(), lastSeq: parts.trail.lastSeq }
  }

  /** Takes the draft's changes, but for those that it must list at the end. If it throws, abandon the whole. */
  async add(draft: StoreDraft, events: readonly AuditEvent[]): Promise<void> {
    const { vault, segments } = this.#parts
    const changes = draft.changes().filter(({ table }) => table.isStaged)
    await assignKeys(vault, draft, changes)
    const { record, sealed, tip, added } = await sealCommit(vault, this.tip, { changes, events, needsSalt: true })
    const { commit } = tip.head
    vault.file.add('commits', { position: commit, key: 0, sealed })
    for (const [i, row] of added.entries()) row.seq = record.first + i
    for (const seq of record.removed) this.removed.push(seq)
    this.#commits.push(utf8(JSON.stringify({ commit, sequence: record.sequence, time: record.time, events })))
    this.tip = tip
    await draft.putAway((table, below, layers) => segments.writeApart(table, below, layers))
  }

  *commits(): Generator<StagedCommit> {
    for (const bytes of this.#commits) yield JSON.parse(fromUtf8(bytes))
  }

  /** `commit` runs in the open transaction, and commits it. */
  end(commit: () => Promise<void>): Promise<void> {
    return this.#end(commit)
  }

  async abandon(): Promise<void> {
    const reason = new CofferError('ABORTED', 'The write was abandoned')
    await this.#end(() => Promise.reject(reason)).catch((error) => {
      if (error !== reason) throw error
    })
  }
}
