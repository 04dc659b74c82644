import NodeWebSocket from 'ws'
import type { sync as syncInBrowser } from './index.ts'
import { natsTransport } from './nats/nats-transport.ts'
import { tcpSocket } from './nats/tcp-socket.ts'
import { startLink } from './start-link.ts'

function openSocket(server: string): WebSocket {
  if (server.startsWith('nats:')) return tcpSocket(server)
  // The NATS client takes its listeners off before the socket has ended, and an unheard error would end the process.
  return new NodeWebSocket(server, { perMessageDeflate: false }).on('error', () => {}) as unknown as WebSocket
}

export const sync: typeof syncInBrowser = (db, options) =>
  startLink(db, options, natsTransport(['wss:', 'ws:', 'nats:'], openSocket))
