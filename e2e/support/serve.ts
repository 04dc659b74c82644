import fs from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
}

export interface Served {
  /** By the start of the path, such as `/` or `/lib/`. The first that has the file serves it. */
  folders?: Record<string, string>
  /** Texts by their whole path. `null` is a 404. Read at each request, so a test may change it. */
  files?: Record<string, string | null>
  headers?: Record<string, string>
}

const usedPorts = new Set<number>()

/** A static server on loopback. No port is used twice, so each has an origin with empty storage. */
export async function serve(served: Served): Promise<{ url: string; close(): void }> {
  const { folders = {}, files = {}, headers = {} } = served
  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html')
    const file = Object.entries(folders)
      .filter(([prefix]) => path.startsWith(prefix))
      .map(([prefix, folder]) => join(folder, path.slice(prefix.length)))
      .find((candidate) => fs.statSync(candidate, { throwIfNoEntry: false })?.isFile())
    const body = path in files ? files[path] : file && fs.readFileSync(file)
    const status = typeof body === 'string' || body ? 200 : path === '/favicon.ico' ? 204 : 404
    response.writeHead(status, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers })
    response.end(body)
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const { port } = server.address()
  const close = () => void server.close().closeAllConnections()
  if (usedPorts.has(port)) return serve(served).finally(close)
  usedPorts.add(port)
  return { url: `http://localhost:${port}`, close }
}
