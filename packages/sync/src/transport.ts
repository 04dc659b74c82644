import { CofferError, type SyncOptions } from '@coffer/protocol'

export interface LogMessage {
  sequence: number
  bytes: Uint8Array
  /** When the server stored it, in epoch milliseconds. */
  time: number
}

/**
 * All that sync needs of a server: for each channel, a durable list of messages in one order. It need not be trusted.
 * Each method throws a CofferError, and `unreachable` for whatever may pass by itself.
 */
export interface Log {
  /** The most bytes that a message may have. */
  readonly maxBytes: number
  extent(): Promise<{ first: number; last: number; bytes: number; messages: number }>
  /** The message with this number, or else the next that there is. Numbers start at 1, and only a purge leaves a gap. */
  read(sequence: number): Promise<LogMessage | undefined>
  /** Gives its number once it is stored. A failed one may be stored all the same. */
  append(bytes: Uint8Array): Promise<number>
  /** Tells the other devices to look. It may be lost. */
  announce(): void
  /** Removes all messages before this one. */
  purge(before: number): Promise<void>
  close(): Promise<void>
}

export type Settings = Omit<SyncOptions, 'servers'> & { servers: string[] }

export interface LogEvents {
  /** After an announcement, and if the connection ends. */
  onNews(): void
  /** Awaited before a missing log is made. It may throw. */
  beforeCreate(): Promise<void>
}

export interface Transport {
  readonly schemes: readonly string[]
  /** Makes the channel's log if there is none. */
  open(settings: Omit<Settings, 'passphrase'>, events: LogEvents): Promise<Log>
}

/** `answered`: a server is there but is not ready, as while a cluster elects a leader. */
export const unreachable = (why: string, answered = false) =>
  new CofferError('STORAGE_UNAVAILABLE', `The sync server cannot be reached: ${why}`, { answered })

export const isUnreachable = (error: CofferError) => error.code === 'STORAGE_UNAVAILABLE'
