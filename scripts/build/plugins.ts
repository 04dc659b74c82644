import type { Plugin } from 'vite'

const POINTERS: Record<string, string> = {
  'client/src/browser/assets.ts': `
    export const workerUrl = () => BESIDE('./worker.js')
    export const wasmUrl = () => BESIDE('./sqlite3.wasm')`,
  'client/src/node/wasm-file.ts': `export const wasmFile = () => BESIDE('./sqlite3.wasm')`,
}

/**
 * Points the client at the worker and the WASM with `new URL(…, import.meta.url)`, which bundlers and browsers all
 * understand. It is written in last, or this build would inline both files.
 */
export const packageFiles = (): Plugin => ({
  name: 'package-files',
  enforce: 'pre',
  load: (id) => Object.entries(POINTERS).find(([source]) => id.endsWith(source))?.[1],
  renderChunk: (code) => code.replace(/\bBESIDE\(([^)]+)\)/g, 'new URL($1, import.meta.url)'),
})

/** Takes CofferError from the page's part of the build, so that `instanceof` holds across all entries. */
export const sharedError = (): Plugin => ({
  name: 'shared-error',
  enforce: 'pre',
  resolveId: (source) => (/\/coffer-error(\.ts)?$/.test(source) ? { id: './coffer-error.js', external: true } : null),
})

const INITIALIZER = /^\t\tsqlite3ApiBootstrap\.initializers\.push\([\s\S]*?^\t\t\}\);$/gm
/** Emscripten's second name for each export, which SQLite's own code does not use. */
const EXPORT_ALIAS = /^\t\tModule\["_\w+"\] = wasmExports\["\w+"\];$/gm
const UNUSED = /config\.disable\?\.vfs|sqlite3\.initWorker1API =|sqlite3\.vtab = /

/** Leaves out SQLite's own storage layers, its worker API and its virtual tables, with the files that they name. */
export const trimSqlite = (): Plugin => ({
  name: 'trim-sqlite',
  enforce: 'pre',
  transform(code, id) {
    if (!id.includes('@sqlite.org/sqlite-wasm')) return null
    if (id.endsWith('promiser.mjs')) return 'export default undefined'
    return code
      .replace(INITIALIZER, (part) => (UNUSED.test(part.slice(0, 400)) ? '' : part))
      .replace(EXPORT_ALIAS, '')
      .replace(/new URL\(("[\w.-]+"), import\.meta\.url\)/g, '({ href: $1 })')
  },
})
