import type { Database } from '@coffer/client'
import type { Transport } from '@modelcontextprotocol/server'
import { sdkServer } from './sdk-server.ts'

export interface McpOptions {
  /** Offer only the tools of this curated endpoint. */
  endpoint?: string
}

/** Any `Transport` of the official MCP SDK, version 1 or 2. */
export interface McpTransport {
  start(): Promise<void>
  send(message: never, options?: never): Promise<void>
  close(): Promise<void>
}

export interface McpServer {
  connect(transport: McpTransport): Promise<void>
  close(): Promise<void>
}

/** An MCP server that can do what the handle can: pass `db.with({ token })` to limit it. */
export function createMcpServer(db: Database, { endpoint }: McpOptions = {}): McpServer {
  const server = sdkServer(db, endpoint)
  return { connect: (transport) => server.connect(transport as Transport), close: () => server.close() }
}
