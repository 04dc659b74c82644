/**
 * A SQLite VFS over files that are open already. One VFS serves OPFS, Node and memory, so a vault is the same plain
 * SQLite file everywhere, and the fault tests run the code that ships. It has no locks and no shared memory: the
 * caller is the only user of the files, and runs SQLite in exclusive mode.
 */
import { type CofferError, toCofferError } from '@coffer/protocol'
import type { Sqlite3Result } from '@sqlite.org/sqlite-wasm'
import type { BufferedFile } from './buffered-file.ts'
import type { Sqlite } from './load-sqlite.ts'

export const VFS_NAME = 'coffer'

export interface FileSystem {
  /** By the path that SQLite will ask for. */
  readonly files: Map<string, BufferedFile>
  /** The cause of the latest I/O error, which SQLite reduces to a number. Reading clears it. */
  takeError(): CofferError | undefined
}

const installed = new WeakMap<Sqlite, FileSystem>()

export function fileSystemOf(sqlite: Sqlite): FileSystem {
  if (!installed.has(sqlite)) installed.set(sqlite, install(sqlite))
  return installed.get(sqlite)!
}

function install({ capi, wasm, vfs: installer }: Sqlite): FileSystem {
  const files = new Map<string, BufferedFile>()
  const opened = new Map<number, BufferedFile>()
  let lastError: CofferError | undefined

  const named = (path: number) => (path ? files.get(wasm.cstrToJs(path)!) : undefined)
  const heap = (at: number, length: number) => wasm.heap8u().subarray(at, at + length)
  const ok = (): Sqlite3Result => 0
  const answer = (at: number, value: number): Sqlite3Result => {
    if (at) wasm.poke32(at, value)
    return 0
  }
  function attempt(action: () => unknown): Sqlite3Result {
    try {
      return action() === capi.SQLITE_IOERR_SHORT_READ ? capi.SQLITE_IOERR_SHORT_READ : 0
    } catch (error) {
      lastError ??= toCofferError(error)
      return capi.SQLITE_IOERR
    }
  }

  const io = Object.assign(new capi.sqlite3_io_methods(), { $iVersion: 1 })
  const vfs = Object.assign(new capi.sqlite3_vfs(), { $iVersion: 2, $szOsFile: 16, $mxPathname: 64 })
  installer.installVfs({
    io: {
      struct: io,
      methods: {
        xRead: (file, buffer, length, at) =>
          attempt(() => {
            const into = heap(buffer, length)
            const count = opened.get(file)!.read(into, Number(at))
            into.fill(0, count)
            return count < length && capi.SQLITE_IOERR_SHORT_READ
          }),
        xWrite: (file, buffer, length, at) => attempt(() => opened.get(file)!.write(heap(buffer, length), Number(at))),
        xTruncate: (file, size) => attempt(() => opened.get(file)!.truncate(Number(size))),
        xSync: (file) => attempt(() => opened.get(file)!.flush()),
        xFileSize: (file, out) => attempt(() => wasm.poke64(out, BigInt(opened.get(file)!.size()))),
        xClose: (file) => attempt(() => opened.delete(file)),
        xLock: ok,
        xUnlock: ok,
        xCheckReservedLock: (_, out) => answer(out, 0),
        xFileControl: () => capi.SQLITE_NOTFOUND,
        xSectorSize: () => 4096 as Sqlite3Result,
        xDeviceCharacteristics: () => capi.SQLITE_IOCAP_POWERSAFE_OVERWRITE as Sqlite3Result,
      },
    },
    vfs: {
      struct: vfs,
      name: VFS_NAME,
      methods: {
        xOpen(_, path, handle, flags, outFlags) {
          const file = named(path)
          wasm.pokePtr(handle, file ? io.pointer : 0)
          if (!file) return capi.SQLITE_CANTOPEN
          opened.set(handle, file)
          return answer(outFlags, flags)
        },
        xDelete: (_, path) => attempt(() => named(path)?.truncate(0)),
        xAccess: (_, path, __, out) => attempt(() => answer(out, named(path)?.size() ? 1 : 0)),
        xFullPathname: (_, path, size, out) => (wasm.cstrncpy(out, path, size) < size ? 0 : capi.SQLITE_CANTOPEN),
        xRandomness(_, length, out) {
          heap(out, length).set(crypto.getRandomValues(new Uint8Array(length)))
          return length as Sqlite3Result
        },
        xCurrentTimeInt64: (_, out) => attempt(() => wasm.poke64(out, BigInt(Date.now()) + 210866760000000n)),
        xSleep: ok,
      },
    },
  })

  return {
    files,
    takeError() {
      const error = lastError
      lastError = undefined
      return error
    },
  }
}
