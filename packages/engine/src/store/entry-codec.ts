/**
 * What an entry seals, in format 1: two lines of UTF-8, and for a row that carries bytes a third part.
 *
 *   [kind, workspace, table, id, order, version, created, updated, deleted?, ownerId?, externalId?, externalSource?]
 *   the data, as `encodeValue` writes it
 *   the bytes
 */
import { decodeValue, type Fields } from '@coffer/protocol'
import { fromUtf8, Scratch, utf8 } from '@coffer/vault'
import type { Body, TableRef } from './row.ts'
import { StoredRow } from './stored-row.ts'
import type { Table } from './table.ts'

type Optional = string | null | undefined
type Head = [string, string, string, string, number, number, number, number, boolean?, Optional?, Optional?, Optional?]

const NEWLINE = 10

export interface OpenedBody extends Body {
  readonly textLength: number
}

const encoder = new TextEncoder()
let joining: Scratch | undefined

export function encodeEntry(row: StoredRow, scratch: Scratch): Uint8Array {
  const { bytes } = row.pending!
  const text = entryText(row) + (bytes ? '\n' : '')
  const plain = scratch.take(text.length + (bytes?.length ?? 0))
  const { read, written } = encoder.encodeInto(text, plain)
  const isAscii = read === text.length && written === text.length
  if (!bytes) return isAscii ? plain : utf8(text)
  const head = isAscii ? undefined : utf8(text)
  const whole = head ? scratch.take(head.length + bytes.length) : plain
  if (head) whole.set(head)
  whole.set(bytes, whole.length - bytes.length)
  return whole
}

function entryText(row: StoredRow): string {
  const { table } = row
  const head: Head = [table.kind, table.workspace, table.name, row.id, row.order, row.version, row.created, row.updated]
  if (row.deleted || (row.ownerId ?? row.externalId ?? row.externalSource) !== undefined)
    head.push(row.deleted, row.ownerId, row.externalId, row.externalSource)
  return `${JSON.stringify(head)}\n${row.pending!.text}`
}

/** Each call of the decoder has a price, so small entries are decoded together, unless the count of lines shows that some carry bytes. */
export function decodeBodies(plains: readonly Uint8Array[]): OpenedBody[] {
  if (plains.length < 4 || plains.some((plain) => plain.length > 1024)) return plains.map(decodeBody)
  joining ??= new Scratch()
  const joined = joining.take(plains.reduce((sum, plain) => sum + plain.length + 1, 0))
  let end = 0
  for (const plain of plains) {
    joined.set(plain, end)
    end += plain.length
    joined[end++] = NEWLINE
  }
  const lines = fromUtf8(joined).split('\n')
  joining.reset()
  if (lines.length !== plains.length * 2 + 1) return plains.map(decodeBody)
  return plains.map((_, i) => {
    const text = lines[i * 2 + 1]!
    return { data: decodeValue(text) as Fields, textLength: text.length }
  })
}

export function decodeBody(plain: Uint8Array): OpenedBody {
  const start = plain.indexOf(NEWLINE) + 1
  const end = plain.indexOf(NEWLINE, start)
  const text = fromUtf8(plain.subarray(start, end < 0 ? undefined : end))
  const data = decodeValue(text) as Fields
  return end < 0 ? { data, textLength: text.length } : { data, bytes: plain.subarray(end + 1), textLength: text.length }
}

/** The row without its data, its place or its key. */
export function decodeHead(plain: Uint8Array, tableFor: (ref: TableRef) => Table): StoredRow {
  const head: Head = JSON.parse(fromUtf8(plain.subarray(0, plain.indexOf(NEWLINE))))
  const [kind, workspace, name, id, order, version, created, updated] = head
  const row = new StoredRow(tableFor({ kind, workspace, name }), id, order, version, created, updated)
  row.deleted = head[8] ?? false
  row.ownerId = head[9] ?? undefined
  row.externalId = head[10] ?? undefined
  row.externalSource = head[11] ?? undefined
  return row
}
