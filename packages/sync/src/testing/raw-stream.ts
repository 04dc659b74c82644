import { jetstreamManager } from '@nats-io/jetstream'
import { wsconnect } from '@nats-io/nats-core'
import WebSocket from 'ws'

/** Runs `work` on a channel's stream as whoever runs the server sees it. */
export async function withStream({ servers, channel, auth, inboxPrefix }, work, socketOptions?) {
  const wsFactory = async (url) => ({ socket: new WebSocket(url, socketOptions), encrypted: url.startsWith('wss:') })
  const connection = await wsconnect({ servers, wsFactory, reconnect: false, inboxPrefix, ...auth })
  try {
    const manager = await jetstreamManager(connection, { checkAPI: false, timeout: 2000 })
    const name = `coffer-${channel}`
    const info = () => manager.streams.info(name)
    async function messages() {
      const { first_seq: first, last_seq: last } = (await info()).state
      const numbers = Array.from({ length: last - first + 1 }, (_, i) => first + i)
      return (await Promise.all(numbers.map((seq) => manager.streams.getMessage(name, { seq })))).filter(Boolean)
    }
    const publish = (bytes) => manager.jetstream().publish(`coffer.${channel}.log`, bytes)
    return await work({ streams: manager.streams, name, info, messages, publish })
  } finally {
    await connection.close()
  }
}

export const streamState = (options) => withStream(options, async ({ info }) => (await info()).state)
