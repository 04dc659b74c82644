import { connect } from 'node:net'

type Handler = ((event: object) => void) | null

/** A plain `nats://` connection, dressed as the little of a WebSocket that the NATS client uses. */
export function tcpSocket(server: string): WebSocket {
  const { hostname, port } = new URL(server)
  const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 4222), noDelay: true })
  const dressed = {
    onopen: null as Handler,
    onmessage: null as Handler,
    onerror: null as Handler,
    onclose: null as Handler,
    bufferedAmount: 0,
    send: (bytes: ArrayBuffer) => socket.write(new Uint8Array(bytes)),
    close: () => socket.destroySoon(),
  }
  socket.on('connect', () => dressed.onopen?.({}))
  socket.on('data', (data) => dressed.onmessage?.({ data }))
  socket.on('error', ({ message }) => dressed.onerror?.({ message }))
  socket.on('close', () => dressed.onclose?.({ wasClean: true, reason: '' }))
  return dressed as unknown as WebSocket
}
