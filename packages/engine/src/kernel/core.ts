import { type Client, CofferError, type EngineEvent, type Value } from '@coffer/protocol'
import type { Argon2Cost, Storage, Vault } from '@coffer/vault'
import { Committer } from '../storage/commits/committer.ts'
import { MAIN_WORKSPACE } from '../storage/commits/sealing-keys.ts'
import type { AuditEvent, Trail } from '../storage/commits/trail.ts'
import { CommittedView } from '../storage/rows/committed-view.ts'
import type { Store } from '../storage/rows/store.ts'
import type { View } from '../storage/rows/view.ts'
import { repairStore } from '../storage/segments/load-store.ts'
import type { Segments } from '../storage/segments/segments.ts'
import type { SideFiles } from '../storage/segments/side-files.ts'
import { VaultContents } from '../storage/upkeep/vault-contents.ts'
import { VaultKeys } from '../storage/upkeep/vault-keys.ts'
import { BackgroundWork } from './background/background-work.ts'
import { Housekeeper } from './background/housekeeper.ts'
import type { ClientConnection } from './calls/client-connection.ts'
import type { Work } from './calls/context.ts'
import type { CallEngine } from './calls/engine.ts'
import type { Extension } from './calls/extension.ts'
import type { Committed, Feature } from './calls/feature.ts'
import { Receipts } from './calls/receipts.ts'
import { runRead } from './calls/run-read.ts'
import { runWrite } from './calls/run-write.ts'
import type { Principal } from './calls/step-context.ts'
import { Transactions } from './transactions/transactions.ts'
import { WriteGroup } from './transactions/write-group.ts'
import { WriteQueue } from './transactions/write-queue.ts'

export interface CoreParts {
  name: string
  memoryLimit: number
  salvage: boolean
  features: readonly Feature[]
  storage: Storage
  vault: Vault
  store: Store
  trail: Trail
  segments: Segments
  sideFiles: SideFiles
  kdf: Argon2Cost | undefined
  forgetDeviceKey: (() => Promise<void>) | undefined
}

/** One open database: its parts, wired together. Features see it as `Runtime`. */
export class Core implements CallEngine {
  readonly name: string
  readonly memoryLimit: number
  readonly salvaging: boolean
  readonly features: readonly Feature[]
  readonly extensions: readonly Extension[]
  readonly reactingFeatures: readonly Feature[]
  readonly storage: Storage
  readonly vault: Vault
  readonly store: Store
  readonly trail: Trail
  readonly segments: Segments
  readonly sideFiles: SideFiles
  readonly committer: Committer
  readonly vaultKeys: VaultKeys
  readonly vaultContents: VaultContents
  readonly restoreId: string | undefined
  readonly writes: WriteQueue
  readonly transactions = new Transactions(this)
  readonly housekeeper: Housekeeper
  readonly connections = new Set<ClientConnection>()
  readsHeldUntil: Promise<unknown> | undefined
  readonly #closing = new AbortController()
  readonly closing = this.#closing.signal
  readonly #closed = new AbortController()
  readonly #background = new BackgroundWork(this.closing, (event) => this.tellAll(event))
  readonly #receipts: Receipts

  constructor(parts: CoreParts) {
    this.name = parts.name
    this.memoryLimit = parts.memoryLimit
    this.salvaging = parts.salvage
    this.features = parts.features
    this.extensions = parts.features.flatMap((feature) => feature.extensions ?? [])
    this.reactingFeatures = parts.features.filter((feature) => feature.onChange)
    this.storage = parts.storage
    this.vault = parts.vault
    this.store = parts.store
    this.trail = parts.trail
    this.#receipts = new Receipts(parts.trail)
    this.sideFiles = parts.sideFiles
    this.segments = parts.segments
    this.committer = new Committer(parts, this)
    this.store.keeper = {
      widen: (table, layout) => this.segments.widen(table, layout),
      repair: () => this.committer.alone(() => repairStore(parts)),
    }
    this.vaultKeys = new VaultKeys(
      { ...parts, committer: this.committer },
      {
        onTicket: (ticket) => this.tellAll({ type: 'ticket', ticket }),
        onSideFilesErased: () => {
          const { commit, sequence } = this.trail.head()
          const nothing = { changes: [], unlisted: [], events: [], bodyOf: () => undefined }
          this.afterCommit({ ...nothing, commit, sequence: sequence + 1, time: Date.now(), scrubbed: true }, [])
        },
      },
    )
    this.vaultContents = new VaultContents(parts, parts.segments.damaged)
    this.restoreId = parts.vault.root.keyring.restoreId
    this.writes = new WriteQueue(this.store, this.committer)
    this.housekeeper = new Housekeeper(this)
  }

  get watched(): boolean {
    for (const connection of this.connections) if (connection.watching) return true
    return false
  }

  beforeCommit(changes: number): Promise<unknown> | undefined {
    return this.housekeeper.giveWay(changes)
  }

  afterCommit(commit: Committed, topics: string[]): void {
    for (const feature of this.features) {
      try {
        feature.onCommit?.(this, commit)
      } catch (error) {
        // The commit is on the disk, so a fault in derived state must not report it as failed.
        this.report('following a commit', error)
      }
    }
    this.housekeeper.noteCommit(commit.changes.length)
    if (topics.length > 0) this.#tellWatchers(topics)
  }

  clients(): Client[] {
    return [...this.connections].flatMap((connection) => (connection.disconnected.aborted ? [] : connection.client))
  }

  /** Gives whether anyone was there to be told. */
  tellAll(event: EngineEvent): boolean {
    const clients = this.clients()
    for (const client of clients) client.notify(event)
    return clients.length > 0
  }

  announce(...topics: string[]): void {
    this.#tellWatchers(topics)
  }

  endTransactions(tokenId: string): void {
    this.transactions.endFor(tokenId)
  }

  system(workspace = MAIN_WORKSPACE): Work {
    const principal = this.#systemIn(workspace)
    return {
      read: (work) => runRead(principal, undefined, work),
      write: (work, origin = 'local') => this.writes.write((group) => runWrite(principal, group, work, origin)),
    }
  }

  async alone<T>(work: (write: Work['write']) => Promise<T>): Promise<T> {
    const principal = this.#systemIn(MAIN_WORKSPACE)
    const release = await this.writes.hold()
    const done = work(async (step, origin = 'local') => {
      const group = new WriteGroup(this.store)
      const result = await runWrite(principal, group, step, origin)
      await this.committer.commit(group)
      return result
    })
    this.readsHeldUntil = Promise.allSettled([done]).then(() => {
      this.readsHeldUntil = undefined
      release()
    })
    return done
  }

  committed(): View {
    return new CommittedView(this.store)
  }

  background(work: () => Promise<unknown>, task = 'working in the background', options?: { bound: boolean }): void {
    this.#background.run(work, task, options)
  }

  report(task: string, error: unknown): void {
    this.#background.report(task, error)
  }

  pruneTrail(upTo: number, events: AuditEvent[]): Promise<void> {
    return this.committer.prune(upTo, events)
  }

  readsEnded(): Promise<void> {
    return this.committer.readsEnded()
  }

  checkpoint(): Promise<void> {
    return this.housekeeper.tidy(true)
  }

  connect(connection: ClientConnection): void {
    this.closing.throwIfAborted()
    this.connections.add(connection)
    for (const event of this.#background.takeUnheard()) connection.client.notify(event)
    for (const feature of this.features) feature.onConnect?.(this, connection.client)
  }

  receipt(id: string, since = 0): Promise<Value | undefined> {
    return this.#receipts.find(id, since)
  }

  get work(): 'none' | 'resumable' | 'bound' {
    return this.transactions.isAnyOpen ? 'bound' : this.#background.state
  }

  async close(): Promise<void> {
    const closed = new CofferError('CLOSED', 'The database is closed')
    this.#closing.abort(closed)
    await Promise.all([...this.connections].map((connection) => connection.close()))
    await this.#background.settle()
    await this.housekeeper.close()
    await this.writes.write(async () => this.#closed.abort(closed))
    await this.sideFiles.close()
    for (const feature of this.features) feature.stop?.(this)
    await this.committer.alone(() => this.segments.close().finally(() => this.vault.close()))
  }

  #systemIn(workspace: string): Principal {
    return {
      engine: this,
      scope: [{ workspace, visibility: 'PRIVATE', actor: 'system' }],
      requires: 'owner',
      signal: this.#closed.signal,
      progress() {},
    }
  }

  #tellWatchers(topics: string[]): void {
    for (const connection of this.connections)
      if (connection.watching) connection.client.notify({ type: 'changed', topics })
  }
}
