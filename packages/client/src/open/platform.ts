import type { Connection, EngineEvent, ErrorBody, Peer, PlaceOptions, Progress } from '@coffer/protocol'
import type { Codec } from '../session/codec.ts'

export type GuestEvent =
  | EngineEvent
  | { type: 'opening'; progress: Progress }
  /** Another engine answers from now on. Transactions are gone, and changes may have been missed. */
  | { type: 'moved' }
  /** No engine will answer again. */
  | { type: 'ended'; error: ErrorBody }

/** A client, which outlasts the engines that serve it. */
export interface Guest extends Peer {
  notify(event: GuestEvent): void
}

/** What to open, as plain data. With no `secret`, the device key is used. */
export interface Opening {
  name: string
  inMemory: boolean
  secret: { passphrase: string } | { recoveryKey: string } | { ticket: Uint8Array } | undefined
  memoryLimit: number | undefined
  salvage: boolean | undefined
}

/** What can be done to the databases of one origin or one folder. */
export interface Databases {
  connect(opening: Opening, guest: Guest): Promise<Connection>
  destroy(name: string): Promise<void>
  restore(name: string, backup: Blob, passphrase: string): Promise<void>
  list(): Promise<string[]>
}

/** All that differs between a browser and Node. */
export interface Platform {
  databases(place: PlaceOptions): Databases
  readonly codec: Codec
  persist(): Promise<boolean>
}
