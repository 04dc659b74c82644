/**
 * A backup, format 1: the magic line, then frames, each a 4-byte big-endian length and that many bytes.
 *
 * The first frame is the JSON of a `Header`, with a root key of its own behind the backup's passphrase. Every other
 * frame is sealed under that root and bound to its number, so none can be changed, moved or left out. Each holds rows
 * of the vault as they are stored: a byte for the table, the position as a float, the key's number and the length in
 * 4 bytes each, and the sealed bytes. The last frame holds no rows.
 */
import { CofferError } from '@coffer/protocol'
import { Domain, placeOf } from './keys/place.ts'
import { createRootKey, type RootKey, unlock } from './keys/root-key.ts'
import { type Bytes, fromUtf8, seal, unseal, utf8 } from './keys/seal.ts'
import type { Sqlite } from './sqlite/load-sqlite.ts'
import type { Storage } from './storage/storage.ts'
import { openVaultFile, type Vault } from './vault.ts'
import { type Sealed, type SealedTable, VAULT_FILES } from './vault-file.ts'

const MAGIC = 'Coffer backup\n'
const TABLES: readonly SealedTable[] = ['keys', 'entries', 'commits']
const ROW_HEAD_BYTES = 17
const MAX_FRAME_BYTES = 256 << 20

/** `pages` gives the entries and commits. Nothing may be committed until this is done. */
export async function writeBackup(
  vault: Vault,
  passphrase: string,
  pages: AsyncIterable<[SealedTable, Sealed[]]>,
): Promise<Blob> {
  const root = await createRootKey({ passphrase }, vault.root.id)
  const header = { ...root.header, rotatingBelow: vault.root.header.rotatingBelow }
  // A Blob for each frame, which a browser may move to the disk, so that the whole is never in memory.
  const parts = [new Blob([MAGIC]), frame(utf8(JSON.stringify(header)))]
  const add = async (table: SealedTable, rows: Sealed[]) =>
    parts.push(
      frame(await seal(root.sideFiles, packRows(table, rows), placeOf(root.id, Domain.backup, parts.length - 1))),
    )

  for (let keys = vault.file.page('keys', 'after', 0, 1000); keys.length > 0; ) {
    await add('keys', await Promise.all(keys.map(async (key) => ({ ...key, sealed: await vault.rewrap(key, root) }))))
    keys = vault.file.page('keys', 'after', keys.at(-1)!.position, 1000)
  }
  for await (const [table, rows] of pages) if (rows.length > 0) await add(table, rows)
  await add('commits', [])
  return new Blob(parts, { type: 'application/octet-stream' })
}

export interface RestoreOptions {
  storage: Storage
  sqlite: Promise<Sqlite>
  backup: Blob
  passphrase: string
}

/** All or nothing. The new vault opens with the backup's passphrase. The caller holds the database's lock. */
export async function restoreVault({ storage, sqlite, backup, passphrase }: RestoreOptions): Promise<void> {
  if ((await backup.slice(0, MAGIC.length).text()) !== MAGIC)
    throw new CofferError('CORRUPT', 'This is not a Coffer backup')
  const nextFrame = frameReader(backup, MAGIC.length)
  const root = await unlock(fromUtf8(await nextFrame()), { passphrase })
  const file = await openVaultFile({ storage, sqlite })
  let isOurs = false
  try {
    if (file.header() !== undefined)
      throw new CofferError(
        'CONFLICT',
        'A database of that name exists. Destroy it first, or restore under another name.',
      )
    isOurs = true
    file.begin()
    file.createTables()
    file.setHeader(JSON.stringify(root.header))
    for (let index = 1, isLast = false; !isLast; index++) {
      const rows = await openFrame(root, await nextFrame(), index)
      for (const [table, row] of unpackRows(rows)) file.add(table, row)
      isLast = rows.length === 0
    }
    file.commit()
    file.close()
  } catch (error) {
    if (isOurs) file.rollback()
    file.close()
    if (isOurs) for (const name of VAULT_FILES.toReversed()) await storage.remove(name).catch(() => {})
    throw error
  }
}

const damaged = (how: string) => new CofferError('CORRUPT', `The backup ${how}, so nothing was restored`)

function frame(bytes: Bytes): Blob {
  const length = new DataView(new ArrayBuffer(4))
  length.setUint32(0, bytes.length)
  return new Blob([length, bytes])
}

function frameReader(blob: Blob, start: number): () => Promise<Bytes> {
  let at = start
  async function take(length: number): Promise<ArrayBuffer> {
    if (length > MAX_FRAME_BYTES || at + length > blob.size) throw damaged('is cut short or damaged')
    at += length
    return blob.slice(at - length, at).arrayBuffer()
  }
  return async () => new Uint8Array(await take(new DataView(await take(4)).getUint32(0)))
}

async function openFrame(root: RootKey, sealed: Bytes, index: number): Promise<Bytes> {
  const plain = await unseal(root.sideFiles, sealed, placeOf(root.id, Domain.backup, index))
  if (!plain) throw damaged('has been changed')
  return plain
}

function packRows(table: SealedTable, rows: readonly Sealed[]): Bytes {
  const bytes = new Uint8Array(rows.reduce((size, row) => size + ROW_HEAD_BYTES + row.sealed.length, 0))
  const view = new DataView(bytes.buffer)
  let at = 0
  for (const { position, key, sealed } of rows) {
    view.setUint8(at, TABLES.indexOf(table))
    view.setFloat64(at + 1, position)
    view.setUint32(at + 9, key)
    view.setUint32(at + 13, sealed.length)
    bytes.set(sealed, at + ROW_HEAD_BYTES)
    at += ROW_HEAD_BYTES + sealed.length
  }
  return bytes
}

function* unpackRows(bytes: Bytes): Generator<[SealedTable, Sealed]> {
  const view = new DataView(bytes.buffer)
  for (let at = 0; at < bytes.length; ) {
    const table = TABLES[view.getUint8(at)]
    const start = at + ROW_HEAD_BYTES
    if (!table || start > bytes.length) throw damaged('is malformed')
    const end = start + view.getUint32(at + 13)
    yield [
      table,
      { position: view.getFloat64(at + 1), key: view.getUint32(at + 9), sealed: bytes.subarray(start, end) },
    ]
    at = end
  }
}
