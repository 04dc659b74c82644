import { CofferError } from '@coffer/protocol'
import initialise, { type Sqlite3Static } from '@sqlite.org/sqlite-wasm'

export type Sqlite = Sqlite3Static

type Instantiate = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) => void

/** Starts SQLite from a module that the platform has fetched or read. Call it once, and share the result. */
export function loadSqlite(wasm: Promise<WebAssembly.Module>): Promise<Sqlite> {
  // The package's own OPFS layers would start workers and warn about headers that we do not need.
  const vfs = { opfs: true, 'opfs-vfs': true, 'opfs-wl': true, 'opfs-sahpool': true, kvvfs: true }
  Object.assign(globalThis, { sqlite3ApiConfig: { disable: { vfs }, warn() {} } })

  return new Promise((resolve, reject) => {
    const fail = (error: Error) =>
      reject(
        error instanceof CofferError
          ? error
          : new CofferError(
              'STORAGE_UNAVAILABLE',
              `SQLite's WebAssembly could not start (${error.message}). A Content-Security-Policy must allow 'wasm-unsafe-eval'.`,
            ),
      )
    const instantiateWasm: Instantiate = (imports, done) => {
      wasm
        .then((module) => WebAssembly.instantiate(module, imports))
        .then(done)
        .catch(fail)
    }
    const start = initialise as (options: { instantiateWasm: Instantiate }) => Promise<Sqlite>
    start({ instantiateWasm }).then(resolve, fail)
  })
}
