/**
 * The vault, format 1: a SQLite file in which all is ciphertext but the header.
 *
 *   header   one row: the JSON of `Header`
 *   keys     `sealed` is a 32-byte key under the root's wrapping key. Key 1 seals commits, key 2 chains them, and
 *            the others seal entries. A destroyed key is overwritten with zeros in place, since SQLite can leave
 *            a copy behind when it moves rows to close a gap.
 *   entries  one for each live row or tombstone, in commit order, sealed under the key numbered `key`
 *   commits  one for each commit, for ever: the audit trail
 *
 * Each `sealed` is bound to the database's id, its table and its `position` (see `placeOf`).
 */
import { CofferError } from '@coffer/protocol'
import { type Bytes, fromUtf8, utf8 } from './keys/seal.ts'
import type { Sqlite } from './sqlite/load-sqlite.ts'
import type { Columns, Parameter } from './sqlite/sqlite-connection.ts'
import { SqliteFile } from './sqlite/sqlite-file.ts'
import type { Storage, StorageFile } from './storage/storage.ts'

export const VAULT_FILE = 'vault.db'
const LOG_FILE = `${VAULT_FILE}-wal`
export const VAULT_FILES = [VAULT_FILE, LOG_FILE]

const TABLES = `
  create table header (position integer primary key, json blob not null);
  create table keys (position integer primary key, sealed blob not null);
  create table entries (position integer primary key, key integer not null, sealed blob not null);
  create table commits (position integer primary key, sealed blob not null)`

export type SealedTable = 'keys' | 'entries' | 'commits'

export interface Sealed {
  readonly position: number
  /** Only entries name their key. */
  readonly key: number
  readonly sealed: Bytes
}

const SQL = {
  keys: statementsFor('keys', '0'),
  entries: statementsFor('entries', 'key'),
  commits: statementsFor('commits', '0'),
}

function statementsFor(table: SealedTable, key: string) {
  const select = `select position, ${key}, sealed from ${table}`
  return {
    get: `${select} where position = ?`,
    after: `${select} where position > ? order by position`,
    before: `${select} where position < ? order by position desc`,
    last: `select max(position) from ${table}`,
    insert: `insert into ${table} values (?, ?${table === 'entries' ? ', ?' : ''})`,
  }
}

/** Both files of the vault, which can be opened while SQLite is still starting. */
export async function openVaultFiles(storage: Storage): Promise<[StorageFile, StorageFile]> {
  const [main, log] = await Promise.allSettled([storage.open(VAULT_FILE), storage.open(LOG_FILE)])
  if (main.status === 'fulfilled' && log.status === 'fulfilled') return [main.value, log.value]
  for (const file of [main, log]) if (file.status === 'fulfilled') file.value.close()
  throw main.status === 'rejected' ? main.reason : (log as PromiseRejectedResult).reason
}

/** Knows no key. Writes go between `begin` and `commit`; reads may come between them, and see those writes. */
export class VaultFile {
  readonly #file: SqliteFile

  constructor(sqlite: Sqlite, [main, log]: [StorageFile, StorageFile]) {
    this.#file = new SqliteFile(sqlite, main, log)
  }

  get bytes(): number {
    return this.#file.bytes
  }

  /** Nothing if the vault has not been created yet. */
  header(): string | undefined {
    if (this.#file.number('select count(*) from sqlite_schema') === 0) return undefined
    let text = ''
    this.#file.read('select json from header', [], (row) => {
      text = fromUtf8(row.bytes(0))
    })
    return text
  }

  get(table: SealedTable, position: number): Sealed | undefined {
    return this.#select(SQL[table].get, position, 1)[0]
  }

  /** Shows entries in turn without copying them. The bytes are valid only until `look` returns; none if it is missing. */
  lookAtEntries(places: readonly { seq: number }[], look: (position: number, key: number, sealed?: Bytes) => void) {
    const parameters = [0]
    let isThere = false
    const each = (row: Columns) => {
      isThere = true
      look(parameters[0]!, row.number(0), row.bytes(1))
      return false
    }
    for (const { seq } of places) {
      isThere = false
      parameters[0] = seq
      this.#file.read('select key, sealed from entries where position = ?', parameters, each)
      if (!isThere) look(seq, 0)
    }
  }

  /** The next rows beyond a position: at most `limit`, and about 8 MB. */
  page(table: SealedTable, direction: 'after' | 'before', position: number, limit: number): Sealed[] {
    return this.#select(SQL[table][direction], position, limit)
  }

  last(table: SealedTable): number {
    return this.#file.number(SQL[table].last)
  }

  begin(): void {
    this.#file.begin()
  }

  createTables(): void {
    this.#file.exec(TABLES)
  }

  setHeader(text: string): void {
    this.#write('replace into header values (1, ?)', [utf8(text)])
  }

  add(table: SealedTable, { position, key, sealed }: Sealed): void {
    this.#write(SQL[table].insert, table === 'entries' ? [position, key, sealed] : [position, sealed])
  }

  removeEntry(position: number): void {
    this.#write('delete from entries where position = ?', [position])
  }

  replaceKey(position: number, sealed: Bytes): void {
    this.#write('update keys set sealed = ? where position = ?', [sealed, position])
  }

  destroyKey(position: number): void {
    this.#write('update keys set sealed = zeroblob(length(sealed)) where position = ?', [position])
  }

  /** Returns once the transaction is on the disk. */
  commit(freesSpace = false): void {
    this.#requireTransaction()
    this.#file.commit(freesSpace)
  }

  rollback(): void {
    this.#file.rollback()
  }

  get hasLongLog(): boolean {
    return this.#file.hasLongLog
  }

  /** Between transactions. */
  tryToRewindLog(): void {
    this.#file.tryToRewindLog()
  }

  /** For when the outcome is settled already, and a failure here must not change it. */
  tryToEmptyLog(): void {
    this.#file.tryToEmptyLog()
  }

  shrink(): boolean {
    return this.#file.shrink()
  }

  close(): void {
    this.#file.close()
  }

  #select(sql: string, position: number, limit: number): Sealed[] {
    const rows: Sealed[] = []
    let bytes = 0
    this.#file.read(sql, [position], (row) => {
      const sealed = row.bytes(2).slice()
      bytes += sealed.length
      return rows.push({ position: row.number(0), key: row.number(1), sealed }) < limit && bytes < 8 << 20
    })
    return rows
  }

  #write(sql: string, parameters: Parameter[]): void {
    this.#requireTransaction()
    this.#file.write(sql, parameters)
  }

  /** When a read in between fails, SQLite rolls back by itself, and would then commit each statement alone. */
  #requireTransaction(): void {
    if (!this.#file.isWriting)
      throw new CofferError('STORAGE_UNAVAILABLE', 'The disk failed during this write, so it was undone')
  }
}
