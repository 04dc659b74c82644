/** What a sync link and the engine say to each other. None of it is public. */
import type { SyncStatus } from './api/sync.ts'
import type { ErrorBody } from './coffer-error.ts'

/** The `internal.sync.*` methods that take a link's id before these arguments. */
export interface SyncCalls {
  /** The first message of a new channel. */
  found(channel: string, passphrase: string): Uint8Array
  /** Checks the passphrase against the stream's first message. Without one, false unless it has joined before. */
  join(channel: string, passphrase: string, first?: Uint8Array): boolean
  /** Whether this link leads. Only the leader may make the calls from here to `end`. */
  claim(channel: string): boolean
  /** Starts a round, and says how far the stream has been read. */
  begin(): { sequence: number; hasPending: boolean }
  /** A message that says nothing, to which the server will add its time. */
  probe(): Uint8Array
  setTime(serverTime: number): void
  /** In the order of the stream. Nothing is written until `apply`. */
  receive(messages: { sequence: number; bytes: Uint8Array }[]): void
  /**
   * `landed`: this device's batch has counted. `contested`: the pieces of a batch that has not, whose sender is owed a
   * turn. `start`: the stream may be purged up to here.
   */
  apply(): { landed: boolean; contested: number; start: number }
  /** Makes a batch of all that is pending, and gives its number of pieces. */
  prepare(stream: { bytes: number; messages: number; maxBytes: number }): number
  piece(): Uint8Array
  end(): void
  fail(error: ErrorBody): void
  /** Resolves when a round that began after it has ended. */
  flush(): void
  resign(): void
  leave(): void
}

/** What `internal.sync.status` gives for a database that has joined a channel. */
export interface SyncReport extends Pick<SyncStatus, 'state' | 'channel' | 'pending' | 'conflicts'> {
  lastSyncedAt: string | undefined
  error: ErrorBody | undefined
  /** The id of the link that leads. */
  leader: string | undefined
  hasWork: boolean
  /** Makes each report after a round differ from the one before it. */
  rounds: number
}
