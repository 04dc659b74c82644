/**
 * Some rows of one table, as the snapshot has them: their number and the length of `About` as floats, six floats for
 * each row, the JSON of `About`, and the encoded `Texts`.
 */
import { decodeValue, encodeValue, type Fields, type Path } from '@coffer/protocol'
import { type Bytes, free, fromUtf8, utf8 } from '@coffer/vault'
import type { TableRef } from './row.ts'
import { NO_FIELDS, StoredRow } from './stored-row.ts'
import type { Table } from './table.ts'

const NUMBERS = 6
const SEQ = 4

export interface About {
  table: TableRef
  resident: boolean
  covered: Path[]
  /** The rows are tombstones. */
  deleted: boolean
}

type Rare = [at: number, ownerId: string | null, externalId: string | null, source: string | null]
type Texts = [ids: string[], indexed: Fields[], rare: Rare[]]

export function encodeBlock(about: About, rows: readonly StoredRow[]): Bytes {
  const rare: Rare[] = []
  rows.forEach((row, i) => {
    if ((row.ownerId ?? row.externalId ?? row.externalSource) !== undefined)
      rare.push([i, row.ownerId ?? null, row.externalId ?? null, row.externalSource ?? null])
  })
  const indexed = about.resident || about.covered.length > 0 ? rows.map((row) => row.indexed) : []
  const json = utf8(JSON.stringify(about))
  const text = utf8(encodeValue([rows.map((row) => row.id), indexed, rare] satisfies Texts))
  const count = 2 + rows.length * NUMBERS
  const bytes = new Uint8Array(count * 8 + json.length + text.length)
  const numbers = new Float64Array(bytes.buffer, 0, count)
  numbers.set([rows.length, json.length])
  rows.forEach((row, i) => {
    numbers.set([row.order, row.version, row.created, row.updated, row.seq, row.key], 2 + i * NUMBERS)
  })
  bytes.set(json, numbers.byteLength)
  bytes.set(text, numbers.byteLength + json.length)
  free(text.buffer)
  return bytes
}

/** A block that has been unsealed, and whose rows are made only when they are needed. */
export class RowBlock {
  readonly about: About
  size: number
  readonly #numbers: Float64Array
  readonly #text: Uint8Array

  constructor(bytes: Bytes) {
    const [count = 0, jsonLength = 0] = new Float64Array(bytes.buffer, 0, 2)
    this.size = count
    this.#numbers = new Float64Array(bytes.buffer, 16, count * NUMBERS)
    const jsonAt = 16 + this.#numbers.byteLength
    this.about = JSON.parse(fromUtf8(bytes.subarray(jsonAt, jsonAt + jsonLength)))
    this.#text = bytes.subarray(jsonAt + jsonLength)
  }

  /** Leaves out the rows at these places of the vault. */
  discard(seqs: ReadonlySet<number>): void {
    for (let at = SEQ; at < this.#numbers.length; at += NUMBERS) {
      if (!seqs.has(whole(this.#numbers[at]!))) continue
      this.#numbers[at] = 0
      this.size--
    }
  }

  /** Uses up the block. */
  rows(table: Table): StoredRow[] {
    const numbers = this.#numbers
    const [ids, indexed, rare] = decodeValue(fromUtf8(this.#text)) as Texts
    const rows = ids.map((id, i) => {
      const at = i * NUMBERS
      const row = new StoredRow(
        table,
        id,
        whole(numbers[at]!),
        whole(numbers[at + 1]!),
        numbers[at + 2]!,
        numbers[at + 3]!,
      )
      row.seq = whole(numbers[at + SEQ]!)
      row.key = whole(numbers[at + 5]!)
      row.deleted = this.about.deleted
      row.indexed = indexed[i] ?? NO_FIELDS
      return row
    })
    for (const [i, ownerId, externalId, externalSource] of rare) {
      const row = rows[i]!
      row.ownerId = ownerId ?? undefined
      row.externalId = externalId ?? undefined
      row.externalSource = externalSource ?? undefined
    }
    free(numbers.buffer as ArrayBuffer)
    return rows.filter((row) => row.seq > 0)
  }
}

/** A float that is read as such would be boxed, in every row. */
const whole = (value: number) => (value < 2 ** 30 ? value | 0 : value)
