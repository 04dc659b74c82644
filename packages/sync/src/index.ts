import type { Database, SyncLink, SyncOptions } from '@coffer/protocol'
import { natsTransport } from './nats/nats-transport.ts'
import { startLink } from './start-link.ts'

export type { SyncAuth, SyncConflict, SyncLink, SyncOptions, SyncStatus } from '@coffer/protocol'

/**
 * Joins a channel, and keeps all workspaces of the database in step with it until the link is stopped or the database
 * is closed. The first join needs the server; after that, a link starts offline too.
 */
export function sync<Tables>(db: Database<Tables>, options: SyncOptions): Promise<SyncLink> {
  return startLink(
    db,
    options,
    natsTransport(['wss:', 'ws:'], (server) => new WebSocket(server)),
  )
}
