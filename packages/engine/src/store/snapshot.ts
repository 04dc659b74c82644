/**
 * The heads of all rows, so that opening need not unseal each entry. Block 0 is the JSON of `Summary`. Each other
 * block is some rows of one table: their number and the length of `Block` as floats, six floats for each row, the JSON
 * of `Block`, and the ids and indexed fields as encoded text, which is decoded only once one of them is read.
 */
import { decodeValue, encodeValue, type Fields, type Path } from '@coffer/protocol'
import { fromUtf8, utf8 } from '@coffer/vault'
import { pause } from '../calls/pause.ts'
import { Projection } from './projection.ts'
import type { TableRef } from './row.ts'
import { type SideFiles, SNAPSHOT } from './side-files.ts'
import type { Store } from './store.ts'
import { NO_FIELDS, StoredRow } from './stored-row.ts'

/** Raise it when the layout changes: a snapshot of another version is rebuilt. */
const VERSION = 2
const ROWS_PER_BLOCK = 2000
const NUMBERS = 6

/** How far into the vault the snapshot reaches. */
export interface Reach {
  commit: number
  seq: number
  /** Entries that had gone missing by then. */
  damaged: number
}

interface Summary extends Reach {
  version: number
}

interface Block {
  table: TableRef
  resident: boolean
  covered: Path[]
  rare: [at: number, deleted: boolean, ownerId: string | null, externalId: string | null, source: string | null][]
}

/** Rows never change, so a copy of the lists is a consistent state, and commits go on while it is written. */
export function saveSnapshot(store: Store, files: SideFiles, reach: () => Reach): Promise<boolean> {
  async function* blocks() {
    const summary: Summary = { version: VERSION, ...reach() }
    const tables = store.tables().map((table) => ({
      table: { kind: table.kind, workspace: table.workspace, name: table.name },
      resident: table.spec.resident === true,
      covered: [...table.projection.paths],
      rows: table.rows.concat([...table.graves.values()]),
    }))
    yield utf8(JSON.stringify(summary))
    for (const { rows, ...about } of tables)
      for (let start = 0; start < rows.length; start += ROWS_PER_BLOCK) {
        yield encodeBlock(about, rows.slice(start, start + ROWS_PER_BLOCK))
        await pause()
      }
  }
  return files.write(SNAPSHOT, blocks())
}

/** Gives nothing, and leaves the store empty, if there is no snapshot that can be used. */
export async function loadSnapshot(store: Store, files: SideFiles): Promise<Reach | undefined> {
  const file = await files.open(SNAPSHOT)
  if (!file) return undefined
  try {
    const summary: Summary = JSON.parse(fromUtf8(await file.read(0)))
    if (summary.version !== VERSION) return undefined
    for (let first = 1; first < file.blocks; first += 16) {
      const count = Math.min(16, file.blocks - first)
      for (const block of await Promise.all(Array.from({ length: count }, (_, i) => file.read(first + i))))
        decodeBlock(store, block)
    }
    return summary
  } catch {
    store.clear()
  } finally {
    file.close()
  }
}

function encodeBlock(about: Omit<Block, 'rare'>, rows: StoredRow[]): Uint8Array {
  const numbers = new Float64Array(2 + rows.length * NUMBERS)
  const block: Block = { ...about, rare: [] }
  for (const [i, row] of rows.entries()) {
    numbers.set([row.order, row.version, row.created, row.updated, row.seq, row.key], 2 + i * NUMBERS)
    if (row.deleted || (row.ownerId ?? row.externalId ?? row.externalSource) !== undefined)
      block.rare.push([i, row.deleted, row.ownerId ?? null, row.externalId ?? null, row.externalSource ?? null])
  }
  const indexed = about.resident || about.covered.length > 0 ? rows.map((row) => row.indexed) : []
  const json = utf8(JSON.stringify(block))
  const text = utf8(encodeValue([rows.map((row) => row.id), indexed]))
  numbers.set([rows.length, json.length])
  const bytes = new Uint8Array(numbers.byteLength + json.length + text.length)
  bytes.set(new Uint8Array(numbers.buffer))
  bytes.set(json, numbers.byteLength)
  bytes.set(text, numbers.byteLength + json.length)
  return bytes
}

function decodeBlock(store: Store, bytes: Uint8Array<ArrayBuffer>): void {
  const [count, jsonLength] = [...new Float64Array(bytes.buffer, 0, 2)] as [number, number]
  const numbers = new Float64Array(bytes.buffer, 16, count * NUMBERS)
  const jsonAt = 16 + numbers.byteLength
  const block: Block = JSON.parse(fromUtf8(bytes.subarray(jsonAt, jsonAt + jsonLength)))
  const table = store.table(block.table)
  table.projection = new Projection(block.covered)
  if (block.resident !== (table.spec.resident === true) || table.spec.indexes?.some((path) => !table.covers(path)))
    throw new Error('The kind has changed since the snapshot')

  const rows: StoredRow[] = []
  function decode() {
    const [ids, indexed] = decodeValue(fromUtf8(bytes.subarray(jsonAt + jsonLength))) as [string[], Fields[]]
    for (let i = 0; i < count; i++) rows[i]!.decoded(ids[i]!, indexed[i] ?? NO_FIELDS)
  }
  for (let at = 0; at < numbers.length; at += NUMBERS) {
    const row = new StoredRow(
      table,
      decode,
      whole(numbers[at]!),
      whole(numbers[at + 1]!),
      numbers[at + 2]!,
      numbers[at + 3]!,
    )
    row.seq = whole(numbers[at + 4]!)
    row.key = whole(numbers[at + 5]!)
    rows.push(row)
  }
  for (const [i, deleted, ownerId, externalId, externalSource] of block.rare) {
    const row = rows[i]!
    row.deleted = deleted
    row.ownerId = ownerId ?? undefined
    row.externalId = externalId ?? undefined
    row.externalSource = externalSource ?? undefined
  }
  for (const row of rows) store.apply({ table, before: undefined, after: row })
}

/** A float that is read as such would be boxed, in every row. */
const whole = (value: number) => (value < 2 ** 30 ? value | 0 : value)
