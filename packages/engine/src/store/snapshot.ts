/**
 * The heads of all rows, so that opening need not unseal each entry. Block 0 is the JSON of `Summary`. Each other
 * block is some rows of one table: their number as a float, six floats for each, and the rest as encoded text.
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
const VERSION = 1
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
  ids: string[]
  indexed: Fields[]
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

function encodeBlock(about: Pick<Block, 'table' | 'resident' | 'covered'>, rows: StoredRow[]): Uint8Array {
  const numbers = new Float64Array(1 + rows.length * NUMBERS)
  numbers[0] = rows.length
  const block: Block = { ...about, ids: [], indexed: [], rare: [] }
  const hasIndexed = about.resident || about.covered.length > 0
  for (const [i, row] of rows.entries()) {
    numbers.set([row.order, row.version, row.created, row.updated, row.seq, row.key], 1 + i * NUMBERS)
    block.ids.push(row.id)
    if (hasIndexed) block.indexed.push(row.indexed)
    if (row.deleted || (row.ownerId ?? row.externalId ?? row.externalSource) !== undefined)
      block.rare.push([i, row.deleted, row.ownerId ?? null, row.externalId ?? null, row.externalSource ?? null])
  }
  const text = utf8(encodeValue(block))
  const bytes = new Uint8Array(numbers.byteLength + text.length)
  bytes.set(new Uint8Array(numbers.buffer))
  bytes.set(text, numbers.byteLength)
  return bytes
}

function decodeBlock(store: Store, bytes: Uint8Array<ArrayBuffer>): void {
  const count = new Float64Array(bytes.buffer, 0, 1)[0]!
  const numbers = new Float64Array(bytes.buffer, 8, count * NUMBERS)
  const block = decodeValue(fromUtf8(bytes.subarray(8 + numbers.byteLength))) as unknown as Block
  const table = store.table(block.table)
  table.projection = new Projection(block.covered)
  if (block.resident !== (table.spec.resident === true) || table.spec.indexes?.some((path) => !table.covers(path)))
    throw new Error('The kind has changed since the snapshot')
  const rows = block.ids.map((id, i) => {
    const at = i * NUMBERS
    const row = new StoredRow(
      table,
      id,
      whole(numbers[at]!),
      whole(numbers[at + 1]!),
      numbers[at + 2]!,
      numbers[at + 3]!,
    )
    row.seq = whole(numbers[at + 4]!)
    row.key = whole(numbers[at + 5]!)
    row.indexed = block.indexed[i] ?? NO_FIELDS
    return row
  })
  for (const [i, deleted, ownerId, externalId, externalSource] of block.rare) {
    const row = rows[i]!
    row.deleted = deleted
    row.ownerId = ownerId ?? undefined
    row.externalId = externalId ?? undefined
    row.externalSource = externalSource ?? undefined
  }
  for (const row of rows) store.apply({ table, id: row.id, before: undefined, after: row })
}

/** A float that is read as such would be boxed, in every row. */
const whole = (value: number) => (value < 2 ** 30 ? value | 0 : value)
