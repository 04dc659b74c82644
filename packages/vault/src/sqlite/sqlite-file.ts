import { CofferError } from '@coffer/protocol'
import type { Database } from '@sqlite.org/sqlite-wasm'
import { quotaExceeded, type StorageFile } from '../storage/storage.ts'
import { BufferedFile } from './buffered-file.ts'
import { type FileSystem, fileSystemOf, VFS_NAME } from './file-system.ts'
import type { Sqlite } from './load-sqlite.ts'

const PAGE_BYTES = 8192
/** Small, since reading a page again from the system's cache is quicker than reading it into memory that is fresh. */
const CACHE_KIB = 1024
const SPARE_BYTES = 64 * 1024
const LOG_ROOM_BYTES = 256 * 1024
/** A short log is written over again and again, which flushes sooner than one that grows. */
const LONG_LOG_BYTES = 400 * 1024
const TRANSIENT = -1

/** The C functions on the hot path. The package's wrappers around them cost several times the work itself. */
interface Exports {
  sqlite3_bind_double(statement: number, index: number, value: number): number
  sqlite3_bind_blob(statement: number, index: number, at: number, length: number, destructor: number): number
  sqlite3_step(statement: number): number
  sqlite3_reset(statement: number): number
  sqlite3_column_double(statement: number, column: number): number
  sqlite3_column_blob(statement: number, column: number): number
  sqlite3_column_bytes(statement: number, column: number): number
  sqlite3_get_autocommit(database: number): number
}

export interface Columns {
  number(column: number): number
  /** SQLite's own memory: use it or copy it at once. */
  bytes(column: number): Uint8Array<ArrayBuffer>
}

export type Parameter = number | Uint8Array

let opened = 0

/** One durable SQLite database of numbers and blobs. Every failure is a CofferError. */
export class SqliteFile {
  readonly #sqlite: Sqlite
  readonly #c: Exports
  readonly #system: FileSystem
  readonly #path = `/${++opened}`
  readonly #main: BufferedFile
  readonly #log: BufferedFile
  readonly #statements = new Map<string, number>()
  #database: Database | undefined
  #scratch = 0
  #scratchBytes = 0
  #current = 0
  #view: Uint8Array = new Uint8Array(0)

  readonly #columns: Columns = {
    number: (column) => this.#c.sqlite3_column_double(this.#current, column),
    bytes: (column) => {
      const at = this.#c.sqlite3_column_blob(this.#current, column)
      const length = this.#c.sqlite3_column_bytes(this.#current, column)
      return new Uint8Array(this.#heap().buffer as ArrayBuffer, at, length)
    },
  }

  /** Takes over the two files, and closes them if it fails. */
  constructor(sqlite: Sqlite, main: StorageFile, log: StorageFile) {
    this.#sqlite = sqlite
    this.#c = sqlite.wasm.exports as Exports
    this.#system = fileSystemOf(sqlite)
    this.#main = new BufferedFile(main)
    this.#log = new BufferedFile(log)
    this.#system.files.set(this.#path, this.#main).set(`${this.#path}-wal`, this.#log)
    try {
      // One page and no log is all that a creation cut short can leave.
      const isNew = main.size() <= PAGE_BYTES && log.size() === 0
      if (isNew) main.truncate(0)
      else if (main.size() === 0) throw damagedFile('it is empty, but its log is not')
      else {
        this.#main.reserved = main.size()
        this.#log.reserved = Math.min(log.size(), LOG_ROOM_BYTES)
      }
      this.#database = this.#translating(() => new sqlite.oo1.DB({ filename: this.#path, flags: 'c', vfs: VFS_NAME }))
      this.exec('pragma locking_mode = exclusive')
      if (isNew)
        this.exec(`pragma page_size = ${PAGE_BYTES}; pragma journal_mode = off; pragma auto_vacuum = incremental`)
      this.exec(`pragma journal_mode = wal; pragma synchronous = full; pragma secure_delete = on;
        pragma temp_store = memory; pragma cache_size = -${CACHE_KIB}; pragma wal_autocheckpoint = 500;
        pragma journal_size_limit = 4194304; pragma cell_size_check = on; pragma trusted_schema = off`)
    } catch (error) {
      this.close()
      throw error
    }
  }

  get bytes(): number {
    return this.#main.size() + this.#log.size()
  }

  get inTransaction(): boolean {
    return !this.#c.sqlite3_get_autocommit(this.#open().pointer!)
  }

  exec(sql: string): void {
    this.#translating(() => this.#open().exec(sql))
  }

  /** Runs a statement that is kept prepared. `each` sees every row, and may give `false` to stop. */
  run(sql: string, parameters: readonly Parameter[] = [], each?: (row: Columns) => unknown): void {
    const c = this.#c
    const statement = this.#statements.get(sql) ?? this.#prepare(sql)
    try {
      for (let i = 0; i < parameters.length; i++) {
        const value = parameters[i]!
        const code =
          typeof value === 'number'
            ? c.sqlite3_bind_double(statement, i + 1, value)
            : this.#bind(statement, i + 1, value)
        if (code) throw this.#error(code)
      }
      for (;;) {
        const code = c.sqlite3_step(statement)
        if (code === this.#sqlite.capi.SQLITE_DONE) return
        if (code !== this.#sqlite.capi.SQLITE_ROW) throw this.#error(code)
        this.#current = statement
        if (each?.(this.#columns) === false) return
      }
    } finally {
      c.sqlite3_reset(statement)
    }
  }

  number(sql: string): number {
    let value = 0
    this.run(sql, [], (row) => {
      value = row.number(0)
    })
    return value
  }

  /** Runs many reads, which then need not each ask whether the file has changed. */
  together(reads: () => void): void {
    const isOwn = !this.inTransaction
    if (isOwn) this.run('begin')
    try {
      reads()
    } finally {
      if (isOwn && this.inTransaction) this.run('commit')
    }
  }

  begin(): void {
    this.#clearFailures()
    this.run('begin immediate')
  }

  /**
   * The main file is grown before the log is flushed, so that the log can always be emptied into it, and a little
   * more is kept spare. A transaction that frees space may use the spare room.
   */
  commit(freesSpace: boolean): void {
    const used = this.number('pragma page_count') * PAGE_BYTES
    if (used + SPARE_BYTES > this.#main.reserved) {
      const keepsSpare = !freesSpace && this.number('pragma freelist_count') * PAGE_BYTES < SPARE_BYTES
      this.#main.reserve(keepsSpare ? used + 2 * SPARE_BYTES : Math.max(used, this.#main.reserved))
    }
    if (!freesSpace && this.#log.reserved < LOG_ROOM_BYTES) this.#log.reserve(LOG_ROOM_BYTES)
    this.run('commit')
  }

  /** Also wipes the log if it can: a commit whose flush failed may be whole in it, and would come back after a crash. */
  rollback(): void {
    if (this.inTransaction) this.#sqlite.capi.sqlite3_exec(this.#open(), 'rollback', 0, 0, 0)
    this.tryToEmptyLog()
  }

  get hasLongLog(): boolean {
    return this.#log.end > LONG_LOG_BYTES
  }

  /** Copies the log into the main file, so that the next commit starts it again, and need not do this itself. */
  tryToRewindLog(): void {
    this.#log.end = 0
    try {
      this.#clearFailures()
      this.run('pragma wal_checkpoint(passive)')
    } catch {
      // The log is still valid.
    }
  }

  /** Moves the log into the main file and erases it, and with it every old copy of a page. */
  tryToEmptyLog(): void {
    try {
      this.#clearFailures()
      this.run('pragma wal_checkpoint(truncate)')
      this.#log.flush()
    } catch {
      // The log is still valid, and closing or the next checkpoint tries again.
    }
  }

  /** Gives free pages back to the disk once they are a quarter of the file. Says whether to call it again. */
  shrink(): boolean {
    const free = this.number('pragma freelist_count')
    if (free < 128 || free * 4 < this.number('pragma page_count')) return false
    this.#clearFailures()
    this.exec('pragma incremental_vacuum(256)')
    this.#main.reserved = this.number('pragma page_count') * PAGE_BYTES + SPARE_BYTES
    this.tryToEmptyLog()
    return true
  }

  close(): void {
    if (!this.#system.files.delete(this.#path)) return
    this.#clearFailures()
    this.#statements.clear()
    this.#database?.close()
    this.#database = undefined
    if (this.#scratch) this.#sqlite.wasm.dealloc(this.#scratch)
    this.#system.files.delete(`${this.#path}-wal`)
    try {
      this.#main.close()
    } finally {
      this.#log.close()
    }
  }

  /** Asking the package each time costs more than copying a record. Growth leaves the old view empty. */
  #heap(): Uint8Array {
    if (this.#view.length === 0) this.#view = this.#sqlite.wasm.heap8u()
    return this.#view
  }

  #clearFailures(): void {
    this.#main.reset()
    this.#log.reset()
    this.#system.takeError()
  }

  #open(): Database {
    if (!this.#database) throw new CofferError('CLOSED', 'The database is closed')
    return this.#database
  }

  #prepare(sql: string): number {
    const pointer = this.#translating(() => this.#open().prepare(sql)).pointer!
    this.#statements.set(sql, pointer)
    return pointer
  }

  #bind(statement: number, index: number, bytes: Uint8Array): number {
    const { wasm } = this.#sqlite
    if (bytes.length >= this.#scratchBytes) {
      const larger = wasm.alloc(bytes.length + 4096)
      if (this.#scratch) wasm.dealloc(this.#scratch)
      this.#scratch = larger
      this.#scratchBytes = bytes.length + 4096
    }
    this.#heap().set(bytes, this.#scratch)
    return this.#c.sqlite3_bind_blob(statement, index, this.#scratch, bytes.length, TRANSIENT)
  }

  #translating<T>(action: () => T): T {
    try {
      return action()
    } catch (error) {
      const { resultCode } = error as { resultCode?: number }
      throw resultCode === undefined ? error : this.#error(resultCode)
    }
  }

  #error(extendedCode: number): CofferError {
    const { capi } = this.#sqlite
    const code = extendedCode & 0xff
    const cause = this.#system.takeError()
    if (cause) return cause
    if (code === capi.SQLITE_FULL) return quotaExceeded()
    if (code === capi.SQLITE_NOMEM || code === capi.SQLITE_TOOBIG)
      return new CofferError('LIMIT_EXCEEDED', 'SQLite ran out of memory')
    // Our statements are fixed, so any other complaint is about what the file holds.
    return damagedFile(capi.sqlite3_errstr(code))
  }
}

const damagedFile = (reason: string) =>
  new CofferError('CORRUPT', `The vault file is damaged (${reason}). It has been left as it is.`)
