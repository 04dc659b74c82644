/**
 * Starts `sqlite3.wasm` without the JavaScript that comes with it, which takes longer to start than all else in the
 * worker, and whose wrappers cost several times the work that they wrap. So the package's version is pinned.
 */
import { CofferError } from '@coffer/protocol'
import type { CApi } from './c-api.ts'
import { type FileSystem, installFileSystem } from './file-system.ts'
import { Heap } from './heap.ts'

export interface Sqlite {
  readonly c: CApi
  readonly heap: Heap
  readonly system: FileSystem
}

const PAGE_BYTES = 65_536
/** In pages, as the module was built. */
const MEMORY = { initial: 128, maximum: 32_768 }
const NOT_IMPLEMENTED = 52

/** Takes a module that the platform has fetched or read. Call it once, and share the result. */
export async function loadSqlite(wasm: Promise<WebAssembly.Module>): Promise<Sqlite> {
  try {
    const module = await wasm
    const memory = new WebAssembly.Memory(MEMORY)
    const c = (await WebAssembly.instantiate(module, importsFor(module, memory))).exports as unknown as CApi
    c.__wasm_call_ctors()
    const heap = new Heap(c, memory)
    return { c, heap, system: installFileSystem(c, heap) }
  } catch (error) {
    if (error instanceof CofferError) throw error
    const advice = "A Content-Security-Policy must allow 'wasm-unsafe-eval'."
    const message = `SQLite's WebAssembly could not start (${(error as Error).message}). ${advice}`
    throw new CofferError('STORAGE_UNAVAILABLE', message)
  }
}

/** All other imports serve SQLite's own file systems and the local time, which nothing here uses. */
function importsFor(module: WebAssembly.Module, memory: WebAssembly.Memory): WebAssembly.Imports {
  const given: WebAssembly.ModuleImports = {
    memory,
    emscripten_get_heap_max: () => MEMORY.maximum * PAGE_BYTES,
    emscripten_resize_heap: (bytes: number) => grow(memory, bytes >>> 0),
  }
  const imports: WebAssembly.Imports = {}
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] ??= {}
    imports[from][name] = given[name] ?? (() => (from === 'env' ? -NOT_IMPLEMENTED : NOT_IMPLEMENTED))
  }
  return imports
}

/** By a fifth more than it has, if there is room for that. */
function grow(memory: WebAssembly.Memory, bytes: number): boolean {
  const held = memory.buffer.byteLength
  return [Math.max(bytes - held, held / 5), bytes - held].some((more) => {
    try {
      return memory.grow(Math.ceil(more / PAGE_BYTES)) >= 0
    } catch {
      return false
    }
  })
}
