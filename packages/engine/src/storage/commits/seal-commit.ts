import { addTo, toBase64, type Value } from '@coffer/protocol'
import { type Bytes, randomBytes, utf8, type Vault } from '@coffer/vault'
import { nonceOf } from '@coffer/vault/nonce'
import { pause } from '../pause.ts'
import { entryEncoder } from '../rows/entry-codec.ts'
import { slicesOf } from '../rows/slices.ts'
import type { StoredChange, StoredRow } from '../rows/stored-row.ts'
import type { Table } from '../rows/table.ts'
import type { AuditEvent, CommitRecord, RemovedRows } from './commit-record.ts'
import type { TrailHead } from './trail.ts'

/** Sealed and stored together. */
const SLICE = { rows: 250, bytes: 400_000 }

/** What a commit says besides its rows and events. */
export type Notes = Pick<CommitRecord, 'scrub' | 'restated' | 'restatingUpTo' | 'pruned'>

/** Where the vault ends. */
export interface Tip {
  readonly head: TrailHead
  readonly lastSeq: number
}

export interface CommitContents {
  /** Each new row has its key. */
  readonly changes: readonly StoredChange[]
  readonly events: readonly AuditEvent[]
  readonly receipts?: [id: string, receipt: Value][] | undefined
  readonly notes?: Notes
  readonly needsSalt: boolean
  readonly onSealed?: ((done: number, total: number) => void) | undefined
}

export interface SealedCommit {
  readonly record: CommitRecord
  readonly sealed: Bytes
  /** Where the vault ends with it. */
  readonly tip: Tip
  /** In the order of their entries. */
  readonly added: readonly StoredRow[]
  readonly removed: readonly StoredRow[]
}

/** Inside the vault's transaction. It adds the entries, and leaves the commit's own row and its removals to the caller. */
export async function sealCommit(
  vault: Vault,
  { head, lastSeq }: Tip,
  contents: CommitContents,
): Promise<SealedCommit> {
  const { changes, events, receipts, notes, needsSalt, onSealed } = contents
  const added: StoredRow[] = []
  const removed: StoredRow[] = []
  for (const { before, after } of changes) {
    if (after) added.push(after)
    if (before) removed.push(before)
  }
  const record: CommitRecord = {
    previous: head.hash,
    time: Date.now(),
    first: lastSeq + 1,
    last: lastSeq + added.length,
    removed: removed.map((row) => row.seq),
    sequence: head.sequence + 1,
    events,
    nonces: await addEntries(vault, added, lastSeq + 1, onSealed),
    ...notes,
  }
  if (removed.length > 0) record.removedRows = byTable(removed)
  if (needsSalt) record.salt = toBase64(randomBytes(16))
  if (receipts?.length) record.receipts = Object.fromEntries(receipts)
  const plain = utf8(JSON.stringify(record))
  const commit = head.commit + 1
  const [sealed, hash] = await Promise.all([vault.sealCommit(commit, plain), vault.hashCommit(plain)])
  const tip = { head: { commit, sequence: head.sequence + events.length, hash }, lastSeq: record.last }
  return { record, sealed, tip, added, removed }
}

/** Gives their nonces. */
async function addEntries(
  vault: Vault,
  rows: readonly StoredRow[],
  first: number,
  onSealed: CommitContents['onSealed'],
) {
  let done = 0
  for (const slice of slicesOf(rows, SLICE)) {
    await vault.sealEntries(first + done, slice, entryEncoder(slice), (entry) => {
      rows[entry.position - first]!.nonce = nonceOf(entry.sealed)
      vault.file.add('entries', entry)
    })
    done += slice.length
    onSealed?.(done, rows.length)
    if (done > 1000) await pause()
  }
  return rows.map((row) => row.nonce).join('')
}

function byTable(rows: readonly StoredRow[]): RemovedRows[] {
  const orders = new Map<Table, number[]>()
  for (const row of rows) addTo(orders, row.table, row.order)
  return [...orders].map(([{ kind, workspace, name }, own]) => [kind, workspace, name, own])
}
