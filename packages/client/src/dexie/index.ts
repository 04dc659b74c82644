import {
  CofferError,
  type CollectionDefinition,
  type Database,
  expectObject,
  invalid,
  LIMITS,
  type LongCallOptions,
  locateError,
  suggest,
  toCofferError,
} from '@coffer/protocol'
import { convertRow, isRecordLike } from './convert-row.ts'
import type { DexieDatabase, DexieIndex, DexieTable } from './dexie-source.ts'

const PAGE_ROWS = 1000

export interface DexieImportOptions extends LongCallOptions {
  /** The tables to move. All of them by default. */
  tables?: readonly string[]
  /** The field for a primary key that Dexie keeps outside the row. `key` by default. */
  keyField?: string
}

export interface DexieImportResult {
  total: number
  /** The records in each collection, each checked against its table's count. */
  collections: Record<string, number>
  /** The Blobs that became attachments. */
  attachments: number
  /** Values that changed type, such as a Set that became an array. */
  warnings: string[]
}

/**
 * Copies each table of a Dexie database into a collection of the same name, with its indexes. It is all or nothing,
 * refuses a collection that has records, and leaves the Dexie database as it is.
 */
export async function importDexie(
  db: Database,
  dexie: DexieDatabase,
  options: DexieImportOptions = {},
): Promise<DexieImportResult> {
  expectObject(options, 'options', ['tables', 'keyField', 'signal', 'onProgress'])
  if (typeof dexie?.open !== 'function' || !dexie.tables)
    throw invalid('importDexie takes a database, and then a Dexie')
  const { signal, onProgress, keyField = 'key' } = options
  const result: DexieImportResult = { total: 0, collections: {}, attachments: 0, warnings: [] }
  const warnings = new Set<string>()
  let expected = 0

  async function copyTable(tx: Database, table: DexieTable): Promise<number> {
    const label = table.name
    const stored = await tx.collections.upsert(label)
    if (stored.count > 0) throw new CofferError('CONFLICT', 'its collection has records already')
    await tx.collections.upsert(label, withIndexesOf(table, keyField, stored))

    for await (const { rows, keys } of pagesOf(table)) {
      const converted = rows.map((row, i) => {
        const outer = table.schema.primKey.keyPath ? row : withKey(row, keyField, keys[i])
        return convertRow(outer, (what) => warnings.add(`${label}.${what}`))
      })
      const returnResult = converted.some(({ blobs }) => blobs.size > 0)
      const data = converted.map((row) => row.data)
      const written = await tx.records.createMany({ label, data, options: { returnResult }, signal })
      for (const [i, { blobs }] of converted.entries()) {
        for (const [name, blob] of blobs) await tx.attachments.put(written.data[i]!.__id, name, blob)
        result.attachments += blobs.size
      }
      result.total += rows.length
      onProgress?.({ phase: 'copying', done: result.total, total: expected })
    }

    const [copied, count] = await Promise.all([tx.records.count({ labels: [label] }), table.count()])
    if (copied === count) return count
    throw new CofferError(
      'CONFLICT',
      `it has ${count} rows, but ${copied} were copied. Stop writing to it, and try again.`,
    )
  }

  async function copyAll(tx: Database, tables: readonly DexieTable[]) {
    const counts: [string, number][] = []
    for (const table of tables) {
      const count = await copyTable(tx, table).catch((error) => {
        throw locateError(error, `Dexie table ${JSON.stringify(table.name)}`, { table: table.name })
      })
      counts.push([table.name, count])
    }
    return { ...result, collections: Object.fromEntries(counts), warnings: [...warnings] }
  }

  try {
    await dexie.open()
    const tables = options.tables?.map((name) => tableCalled(dexie, name)) ?? dexie.tables
    for (const table of tables) expected += await table.count()
    return await db.transaction((tx) => copyAll(tx, tables), { ttl: LIMITS.maxTransactionMs })
  } catch (error) {
    if ((error as Error).name !== 'NoSuchDatabaseError') throw toCofferError(error)
    throw new CofferError('NOT_FOUND', 'There is no such Dexie database')
  }
}

function tableCalled({ tables }: DexieDatabase, name: string): DexieTable {
  const table = tables.find((candidate) => candidate.name === name)
  if (table) return table
  const known = tables.map((candidate) => candidate.name)
  throw new CofferError('NOT_FOUND', `Dexie has no table called ${JSON.stringify(name)}.${suggest(name, known)}`)
}

/** Keeps the indexes that the app has declared already. */
function withIndexesOf({ schema }: DexieTable, keyField: string, stored: CollectionDefinition): CollectionDefinition {
  const pathsOf = (indexes: readonly DexieIndex[]) => indexes.map(({ keyPath }) => keyPath || keyField)
  const distinct = <T>(list: T[]) => [...new Map(list.map((paths) => [JSON.stringify(paths), paths])).values()]
  const unique = [schema.primKey, ...schema.indexes.filter((index) => index.unique)]
  return {
    indexes: distinct([...(stored.indexes ?? []), ...pathsOf(schema.indexes.filter((index) => !index.unique))]),
    unique: distinct([...(stored.unique ?? []), ...pathsOf(unique)]),
  }
}

function withKey(row: unknown, keyField: string, key: unknown): object {
  if (!isRecordLike(row)) return { [keyField]: key, value: row }
  if (!Object.hasOwn(row, keyField)) return { [keyField]: key, ...row }
  throw invalid(`its rows have a field called ${JSON.stringify(keyField)}. Name another for the key with keyField.`)
}

/** Reads a page ahead, so that the transaction is seldom idle and its `ttl` lasts. */
async function* pagesOf(table: DexieTable) {
  async function read(after?: unknown) {
    const page = () => (after === undefined ? table.toCollection() : table.where(':id').above(after)).limit(PAGE_ROWS)
    const [rows, keys] = await Promise.all([page().toArray(), page().primaryKeys()])
    return { rows, keys }
  }
  for (let page = await read(); page.rows.length > 0; ) {
    const next = read(page.keys.at(-1))
    next.catch(() => {})
    yield page
    page = await next
  }
}
