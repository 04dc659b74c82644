/**
 * A SQLite VFS over files that are open already. One VFS serves OPFS, Node and memory, so a vault is the same plain
 * SQLite file everywhere, and the fault tests run the code that ships. It has no locks and no shared memory: the
 * caller is the only user of the files, and runs SQLite in exclusive mode.
 */
import { type CofferError, toCofferError } from '@coffer/protocol'
import { randomBytes } from '../keys/seal.ts'
import type { BufferedFile } from './buffered-file.ts'
import { type CApi, Code } from './c-api.ts'
import methods from './file-system.wat'
import type { Heap } from './heap.ts'

export interface FileSystem {
  /** By the path that SQLite will ask for. */
  readonly files: Map<string, BufferedFile>
  /** The cause of the latest I/O error, which SQLite reduces to a number. Reading clears it. */
  takeError(): CofferError | undefined
}

const FILE_METHODS = 12
const SYSTEM_METHODS = 7
const PATH_BYTES = 64
/** From the start of the Julian calendar to 1970. */
const EPOCH_MS = 210_866_760_000_000

/** Makes it SQLite's default. */
export function installFileSystem(c: CApi, heap: Heap): FileSystem {
  const files = new Map<string, BufferedFile>()
  const opened = new Map<number, BufferedFile>()
  let lastError: CofferError | undefined

  const named = (path: number) => (path ? files.get(heap.text(path)) : undefined)
  function answer(at: number, ...words: number[]): number {
    if (at) heap.words(at, words.length).set(words)
    return 0
  }
  const answerLong = (at: number, value: number) => answer(at, value % 2 ** 32, Math.floor(value / 2 ** 32))
  const struct = (...words: number[]) => {
    const at = heap.allocate(words.length * 4)
    answer(at, ...words)
    return at
  }
  /** An exception must not pass through SQLite. */
  const guarded =
    (action: (a: number, b: number, c: number, d: number) => unknown) =>
    (a: number, b: number, c: number, d: number) => {
      try {
        return action(a, b, c, d) === Code.shortRead ? Code.shortRead : 0
      } catch (error) {
        lastError ??= toCofferError(error)
        return Code.io
      }
    }

  const table = c.__indirect_function_table
  const first = table.grow(FILE_METHODS + SYSTEM_METHODS)
  const pointers = (from: number, count: number) => Array.from({ length: count }, (_, i) => first + from + i)
  const fileMethods = struct(1, ...pointers(0, FILE_METHODS))

  const host = {
    table,
    first,
    close: guarded((file) => opened.delete(file)),
    read: guarded((file, buffer, length, at) => {
      const into = heap.view(buffer, length)
      const count = opened.get(file)!.read(into, at)
      if (count === length) return
      into.fill(0, count)
      return Code.shortRead
    }),
    write: guarded((file, buffer, length, at) => opened.get(file)!.write(heap.view(buffer, length), at)),
    truncate: guarded((file, size) => opened.get(file)!.truncate(size)),
    sync: guarded((file) => opened.get(file)!.flush()),
    size: guarded((file, out) => answerLong(out, opened.get(file)!.size())),
    isReserved: (_file: number, out: number) => answer(out, 0),
    open(_system: number, path: number, handle: number, flags: number, outFlags: number) {
      const file = named(path)
      answer(handle, file ? fileMethods : 0)
      if (!file) return Code.cannotOpen
      opened.set(handle, file)
      return answer(outFlags, flags)
    },
    remove: guarded((_system, path) => named(path)?.truncate(0)),
    exists: guarded((_system, path, _flags, out) => answer(out, named(path)?.size() ? 1 : 0)),
    fullPath(_system: number, path: number, room: number, out: number) {
      const end = heap.bytes.indexOf(0, path) + 1
      if (end - path > room) return Code.cannotOpen
      heap.bytes.copyWithin(out, path, end)
      return 0
    },
    random(_system: number, length: number, out: number) {
      heap.bytes.set(randomBytes(length), out)
      return length
    },
    now: (_system: number, out: number) => answerLong(out, Date.now() + EPOCH_MS),
  }
  new WebAssembly.Instance(new WebAssembly.Module(methods), { host })

  // A `sqlite3_vfs` of version 2: its version, the size of a file's handle, the longest path, the next VFS, its name
  // and its data. Of its methods, those for extensions, for the time as a float and for the last error are left out.
  const about = [2, 16, PATH_BYTES, 0, heap.allocateText('coffer'), 0]
  const [random, sleep, now] = pointers(FILE_METHODS + 4, 3) as [number, number, number]
  const code = c.sqlite3_vfs_register(
    struct(...about, ...pointers(FILE_METHODS, 4), 0, 0, 0, 0, random, sleep, 0, 0, now),
    1,
  )
  if (code) throw new Error(heap.text(c.sqlite3_errstr(code)))

  return {
    files,
    takeError() {
      const error = lastError
      lastError = undefined
      return error
    },
  }
}
