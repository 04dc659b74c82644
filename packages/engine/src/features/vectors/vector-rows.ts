/**
 * A vector is a row with its record's id and owner, in the table named after its index. Its bytes are little-endian
 * 32-bit floats. In a managed index its data is `{ digest }`, of the text that was embedded. Part of the stored format.
 */
import type { Fields } from '@coffer/protocol'
import { type Body, type Kind, type Row, type TableRef, tableOf } from '../../storage/rows/row.ts'
import type { Draft } from '../../storage/rows/view.ts'
import type { IndexRef } from './index-definition.ts'

export const VECTOR_KIND: Kind = { name: 'vector', unaudited: true, alwaysListed: true }

export const vectorTable = (index: IndexRef): TableRef => tableOf(VECTOR_KIND.name, index.workspace, index.id)

/** The vector becomes the draft's. */
export function putVector(draft: Draft, index: IndexRef, record: Row, vector: Float32Array, data: Fields = {}) {
  const bytes = new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength)
  draft.put(vectorTable(index), { id: record.id, ownerId: record.ownerId, data, bytes })
}

/** May share the body's buffer, so do not change it. */
export function vectorOf(body: Body): Float32Array {
  const bytes = body.bytes!.byteOffset % 4 === 0 ? body.bytes! : new Uint8Array(body.bytes!)
  return new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)
}
