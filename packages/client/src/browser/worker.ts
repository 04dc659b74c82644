/** The worker's entry. Each `open` has its own worker, which either runs the engine or talks to the one that does. */
import { type Connection, uuidV7 } from '@coffer/protocol'
import { loadSqlite, type Sqlite } from '@coffer/vault'
import type { Endpoint } from 'comlink'
import { databasesIn } from '../sharing/databases-in.ts'
import { talk } from '../sharing/talk.ts'
import { originHome } from './origin-home.ts'
import { tryWebLock } from './web-locks.ts'
import type { PageApi, WorkerApi } from './worker-api.ts'

function serve(endpoint: Endpoint): void {
  let useWasm!: WorkerApi['useWasm']
  const wasm = new Promise<WebAssembly.Module>((resolve) => {
    useWasm = resolve
  })
  let sqlite: Promise<Sqlite> | undefined
  const home = originHome(() => {
    sqlite ??= loadSqlite(wasm)
    return sqlite
  })
  const databases = databasesIn(home)
  let connection: Connection

  const api: WorkerApi = {
    ...databases,
    useWasm,
    async connect(opening, offers) {
      // A failure to start SQLite is reported by the engine that awaits it.
      home.sqlite().catch(() => {})
      if (!opening.inMemory && !opening.secret) home.expectDeviceKey(opening.name)
      connection = await databases.connect(opening, { offers, notify: page.notify, ask: page.ask })
      return connection.methods
    },
    call: (request) => connection.call(request),
    abort: (requestId) => connection.abort(requestId),
    close: () => connection.close(),
  }
  const page = talk<PageApi>(endpoint, api)

  const lifeLock = `cofferdb-worker/${uuidV7()}`
  tryWebLock(lifeLock).then(
    () => page.started(lifeLock),
    () => page.started(undefined),
  )
}

if ('WorkerGlobalScope' in globalThis) serve(globalThis as unknown as Endpoint)
