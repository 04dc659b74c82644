import type { CofferError } from '../coffer-error.ts'
import type { Value } from '../value.ts'
import type { HandleOptions } from './handle.ts'
import type { Unsubscribe } from './live.ts'

/** How the NATS server knows this user. `creds` is the text of a `.creds` file. */
export type SyncAuth = { user: string; pass: string } | { token: string } | { creds: string }

export interface SyncOptions {
  /** `wss://` or `ws://` addresses of one NATS cluster. Node also takes `nats://`. */
  servers: string | readonly string[]
  /** Letters, digits, `-` and `_`. The server sees it. */
  channel: string
  /** The same on every device. It never leaves the device, and need not be the database's own. */
  passphrase: string
  auth?: SyncAuth | undefined
  /** How many servers keep the stream, if this device is the one to create it. Default 1. */
  replicas?: number | undefined
}

export interface SyncStatus {
  /** `offline` and `error` both try again by themselves; `error` is unlikely to pass without help. */
  state: 'syncing' | 'synced' | 'offline' | 'error' | 'stopped'
  channel: string
  /** How many changed records, links and so on the server does not have yet. */
  pending: number
  /** How many conflicts have not been dismissed. */
  conflicts: number
  /** Whether this link is the one that holds the connection, for all tabs and processes. */
  leader: boolean
  /** When all was last sent and received, since the database was opened. */
  lastSyncedAt?: string
  /** Why it is `offline` or in `error`. */
  error?: CofferError
}

/** Something that a merge had to leave out. Every device of the channel lists the same ones. */
export interface SyncConflict {
  id: string
  /**
   * `field`: two devices changed one field, and the later change was kept.
   * `delete`: one device changed or added to what another deleted, and it stayed deleted.
   * `unique`: two devices took one unique value, and the first to reach the server kept it.
   */
  type: 'field' | 'delete' | 'unique'
  /** `record`, `link`, `user`, `attachment`, `collection` and so on. */
  kind: string
  workspace: string
  collection?: string
  /** The id of the record, or of whatever else `kind` says it is. */
  recordId: string
  field?: string
  /** The losing value, or with no `field` all the fields. Missing if it was a removal, or is secret or hidden. */
  lost?: Value
  /** What the field was left with. */
  kept?: Value
  at: string
}

export interface SyncLink {
  /** A new object after each change. */
  readonly status: SyncStatus
  /** Calls the listener now, and after each change of `status`. */
  subscribe(listener: (status: SyncStatus) => void): Unsubscribe
  /**
   * Resolves when the server has all that was written before the call, and this device all that the server had.
   * Gives TIMEOUT once the server has been out of reach for `timeout` milliseconds (default 30,000).
   */
  flush(options?: { timeout?: number; signal?: AbortSignal }): Promise<void>
  /** Oldest first. Fields above `visibility`, by default that of the handle, are left out. */
  conflicts(options?: Pick<HandleOptions, 'visibility'>): Promise<{ data: SyncConflict[]; total: number }>
  /** Removes conflicts from the list, on every device. */
  dismiss(ids: string | readonly string[]): Promise<{ deleted: number }>
  /** Disconnects. Later writes are still noted, and the next `sync` sends them. */
  stop(): Promise<void>
  /** Stops, and no longer notes writes. The data stays, here and on the server. */
  leave(): Promise<void>
}
