import type { sync as syncInBrowser } from './index.ts'
import { nodeTransport } from './nats/node-transport.ts'
import { startLink } from './start-link.ts'

export const sync: typeof syncInBrowser = (db, options) => startLink(db, options, nodeTransport)
