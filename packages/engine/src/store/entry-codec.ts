/**
 * What an entry seals, in format 1: two lines of UTF-8, and for a row that carries bytes a third part.
 *
 *   [kind, workspace, table, id, order, version, created, updated, deleted?, ownerId?, externalId?, externalSource?]
 *   the data, as `encodeValue` writes it
 *   the bytes
 */
import { decodeValue, type Fields } from '@coffer/protocol'
import { allocate, fromUtf8, utf8 } from '@coffer/vault'
import type { Body, TableRef } from './row.ts'
import { StoredRow } from './stored-row.ts'
import type { Table } from './table.ts'

type Optional = string | null | undefined
type Head = [string, string, string, string, number, number, number, number, boolean?, Optional?, Optional?, Optional?]

const NEWLINE = 10
const SLAB_BYTES = 256 * 1024
const encoder = new TextEncoder()
let slab = new Uint8Array(0)

export function encodeEntry(row: StoredRow): Uint8Array {
  const { table, pending } = row
  const head: Head = [table.kind, table.workspace, table.name, row.id, row.order, row.version, row.created, row.updated]
  if (row.deleted || (row.ownerId ?? row.externalId ?? row.externalSource) !== undefined)
    head.push(row.deleted, row.ownerId, row.externalId, row.externalSource)
  const text = encodeText(`${JSON.stringify(head)}\n${pending!.text}`)
  if (!pending!.bytes) return text
  const plain = allocate(text.length + 1 + pending!.bytes.length)
  plain.set(text)
  plain[text.length] = NEWLINE
  plain.set(pending!.bytes, text.length + 1)
  return plain
}

/** Small texts share a buffer, as making one for each costs more than the encoding. */
function encodeText(text: string): Uint8Array {
  if (text.length * 3 > SLAB_BYTES / 4) return utf8(text)
  if (text.length * 3 > slab.length) slab = new Uint8Array(SLAB_BYTES)
  const { written } = encoder.encodeInto(text, slab)
  const bytes = slab.subarray(0, written)
  slab = slab.subarray(written)
  return bytes
}

export function decodeBody(plain: Uint8Array): Body & { readonly textLength: number } {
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
