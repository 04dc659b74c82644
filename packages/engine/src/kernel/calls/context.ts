import type { Client, Fields, HandleOptions, Progress, SendAhead } from '@coffer/protocol'
import type { Storage } from '@coffer/vault'
import type { AuditEvent, Trail } from '../../storage/commits/trail.ts'
import type { Draft, View } from '../../storage/rows/view.ts'
import type { SideFiles } from '../../storage/segments/side-files.ts'
import type { VaultContents } from '../../storage/upkeep/vault-contents.ts'
import type { VaultKeys } from '../../storage/upkeep/vault-keys.ts'
import type { Access, Audited } from '../access/access.ts'
import type { Extended } from './extension.ts'

/** Why a write is made: `hook` for an ingest URL, `sync` for a change that was first made on another device. */
export type Origin = 'local' | 'hook' | 'sync'

/** What the running engine lends to its features. Its identity is stable, so it can key a feature's state. */
export interface Runtime extends Extended {
  readonly name: string
  readonly memoryLimit: number
  /** It was opened with `salvage`, and takes no writes. */
  readonly salvaging: boolean
  readonly sideFiles: SideFiles
  /** The database's folder, for a file that must outlast a scrub. Whoever writes one seals it, and removes it. */
  readonly storage: Pick<Storage, 'hasRoom' | 'open' | 'remove' | 'list'>
  readonly trail: Trail
  /** Drops the trail up to a commit, and adds these events. Never call it inside a read or a write. */
  pruneTrail(upTo: number, events: AuditEvent[]): Promise<void>
  /** Resolves when the reads that are running now have ended. Never call it inside a read or a write. */
  readsEnded(): Promise<void>
  /** Fires when the engine starts to close. */
  readonly closing: AbortSignal
  /** The connected clients, oldest first. */
  clients(): Client[]
  /** The engine's own work, with an owner's access at PRIVATE visibility. Never call it inside a read or a write. */
  system(workspace?: string): Work
  /**
   * For a change that is too large for one commit and must not be seen in parts. All other writes wait until `work`
   * has ended, and so do reads that have not begun. Each `write` is a commit of the engine's own.
   */
  alone<T>(work: (write: Work['write']) => Promise<T>): Promise<T>
  /** The last commit, for code that runs outside a read, such as `onCommit`. Good until the next `await`. */
  committed(): View
  /**
   * Runs work that nobody awaits. Closing waits for it, so it must watch `closing`. What it throws is reported.
   * `task` names it for the app, as in `sending deliveries`. A hidden tab cuts it short when it hands over the
   * lead, unless it is `bound` to this engine because the next could not take it up.
   */
  background(work: () => Promise<unknown>, task?: string, options?: { bound: boolean }): void
  /** Tells every client's `onError` of a failure that no call will be told of. */
  report(task: string, error: unknown): void
  /** Saves all derived state now. */
  checkpoint(): Promise<void>
  /** Runs again the live queries that `watch` these topics: for state that is not a row. */
  announce(...topics: string[]): void
  /** Rolls back the open transactions of a token, with UNAUTHORIZED as the reason. */
  endTransactions(tokenId: string): void
  /** For keys, backups and `info`, which look after the vault as a whole. */
  readonly vaultKeys: VaultKeys
  readonly vaultContents: VaultContents
  /** Made anew by each restore from a backup. None if the database never was restored. */
  readonly restoreId: string | undefined
}

interface Caller {
  readonly runtime: Runtime
  readonly signal: AbortSignal
  progress(progress: Progress): void
}

/** A read that a live query makes. */
export interface LiveRead {
  /** All that its call has read so far. */
  readonly topics: Set<string>
  /** The read sees this commit, and may see later ones. */
  readonly since: number
  readonly disconnected: AbortSignal
}

export interface ReadContext extends Caller {
  /** The client that asked. None for the engine's own work. */
  readonly client?: Client | undefined
  readonly live?: LiveRead | undefined
  readonly view: View
  readonly access: Access
  /**
   * Adds an event to the audit trail, durably before the caller is answered. Changes to rows add their own.
   * An event of a read is kept even if the read then fails; one of a write is undone with it, unless it is a `read`.
   */
  audit(event: Audited): void
  /** Makes a live query depend on a topic of `Runtime.announce`. Tables that the view reads are watched already. */
  watch(topic: string): void
  /** Await it every few thousand steps of a long loop. It lets other calls in now and then, and throws ABORTED. */
  pause(): Promise<void>
}

export interface WriteContext extends ReadContext {
  readonly view: Draft
  readonly origin: Origin
  /** Whom the trail names for the changes that are made from here on, if not the caller. */
  creditTo(actor: string, details?: Fields): void
  /** Undoes what `work` wrote if it throws. A whole write is such a step already. */
  step<T>(work: () => T | Promise<T>): Promise<T>
  /**
   * Runs each feature's `onChange` on what was written so far, as the end of the write does. For a write of several
   * parts, where a later one may use a deleted record's id again. Not inside a `step`, which could undo what it saw.
   */
  react(): Promise<void>
  /**
   * In `writeLarge`, outside a transaction: reacts, and moves what was written so far from memory to the disk, where it
   * waits for the commit. Rows are then other objects than before. Elsewhere it does nothing. Not inside a `step`.
   */
  stage(): Promise<void>
}

export interface Work {
  /** It sees one version throughout. An erasure waits for it, so never await the network, the app or a write inside one. */
  read<T>(work: (context: ReadContext) => T | Promise<T>): Promise<T>
  /** Atomic. Resolves after the flush, or at once inside a transaction. Other writes wait while it runs. */
  write<T>(work: (context: WriteContext) => T | Promise<T>, origin?: Origin): Promise<T>
}

/** One call of a method. Each `read` and `write` checks the token afresh, and joins the call's transaction. */
export interface Call extends Caller, Work {
  readonly client: Client
  /** Fires when the caller's connection ends. */
  readonly disconnected: AbortSignal
  /** For the result of this call alone. Not every caller has it. */
  readonly sendAhead: SendAhead | undefined
  /** What each `with` of the caller's handle was given, oldest first, unchecked. */
  readonly scope: readonly HandleOptions[]
  readonly inTransaction: boolean
  /** Sets, forgets or goes back to a named point in the call's transaction. */
  savepoint(verb: 'savepoint' | 'release' | 'rollbackTo', name: string): Promise<void>
  /** A write by this caller would have to wait for a transaction. */
  readonly writesWait: boolean
  /** The transaction that a handle keeps across calls, for `begin!`, `commit!` and `rollback!`. */
  readonly handleTransaction: {
    readonly open: boolean
    begin(): Promise<void>
    commit(): Promise<void>
    rollback(): Promise<void>
  }
  /** A write that may `stage` its changes. It must not wait for the app, since audited reads wait for it. */
  writeLarge<T>(work: (context: WriteContext) => T | Promise<T>): Promise<T>
  /** A write that is no part of the call's transaction, and so waits for it to end: do not await it in one. */
  writeApart<T>(work: (context: WriteContext) => T | Promise<T>): Promise<T>
}
