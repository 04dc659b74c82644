import { CofferError, decodeValue, type Fields, type Progress } from '@coffer/protocol'
import type { Sealed, Storage, Vault } from '@coffer/vault'
import { nonceOf } from '@coffer/vault/nonce'
import type { Ledger } from '../commits/ledger.ts'
import { Restatement } from '../commits/restatement.ts'
import type { Trail } from '../commits/trail.ts'
import { pause } from '../pause.ts'
import { damagedEntry } from '../rows/bodies.ts'
import { decodeBody, decodeHead } from '../rows/entry-codec.ts'
import { SPILL_FILE } from '../rows/replaced-entries.ts'
import type { Store } from '../rows/store.ts'
import type { StoredRow } from '../rows/stored-row.ts'
import type { Table } from '../rows/table.ts'
import { mapTogether, whenRead } from '../rows/unread-pages.ts'
import type { Reach } from './manifest.ts'
import type { Segments } from './segments.ts'

export interface LoadParts {
  vault: Vault
  storage: Storage
  store: Store
  trail: Trail
  segments: Segments
  /** Pass over entries that do not open. */
  salvage: boolean
  onProgress?: ((progress: Progress) => void) | undefined
}

interface Read {
  readonly row: StoredRow
  readonly text: string
}

const START: Reach = { commit: 0, hash: '', seq: 0, damaged: 0 }
const PAGE_ENTRIES = 1000
const PAGE_BYTES = 1 << 20
const SCATTERED_AT_ONCE = 48

/** Fills the store: the segments, less what later commits removed, plus the later entries. Gives those to be restated. */
export async function loadStore(parts: LoadParts, fileNames: readonly string[]): Promise<Restatement> {
  const { store, trail, segments } = parts
  if (!parts.salvage && fileNames.includes(SPILL_FILE)) await parts.storage.remove(SPILL_FILE)
  // Segments that cannot be used, for whatever reason, are as good as none.
  const reach = await segments.open(fileNames).catch(() => undefined)
  const ledger = reach && (await trail.ledger(reach))
  let restatement: Restatement | undefined
  if (ledger && !ledger.broken && !ledger.isScrubbed) {
    restatement = await new Replay(parts, reach, ledger).run().catch((error) => {
      if (!segments.isDamaged && error.code !== 'QUOTA_EXCEEDED') throw error
      return undefined
    })
  }
  if (!restatement) {
    store.clear()
    await segments.discard()
    restatement = await new Replay(parts, START, await trail.ledger()).run()
  }
  for (const table of store.tables()) table.layout = table.declared
  store.pins.advance(trail.head().commit, trail.lastSeq)
  return restatement
}

/** Reads from the vault again the tables whose segments were damaged or had to be given up. No commit may run meanwhile. */
export async function repairStore(parts: LoadParts): Promise<void> {
  const { store, trail, segments } = parts
  const lostTables = () => store.tables().filter((table) => table.isLost)
  if (!segments.isDamaged && lostTables().length === 0) return
  await segments.discard()
  const lost = new Set(lostTables())
  for (const table of lost) table.clear()
  await new Replay({ ...parts, onProgress: undefined }, START, await trail.ledger(), lost).run()
  for (const table of lost) table.isLost = false
}

/** Applies to the store the entries and removals that lie beyond a reach. */
class Replay {
  readonly #parts: LoadParts
  readonly #reach: Reach
  readonly #ledger: Ledger
  /** Set for a repair, in which the other tables and all definitions are right already. */
  readonly #only: ReadonlySet<Table> | undefined
  readonly #restatement = new Restatement()
  /** Up to here, an entry that no commit vouches for is taken as it is. */
  readonly #trustedUpTo: number
  #found = 0

  constructor(parts: LoadParts, reach: Reach, ledger: Ledger, only?: ReadonlySet<Table>) {
    const { salvage, trail, vault } = parts
    this.#parts = parts
    this.#reach = reach
    this.#ledger = ledger
    this.#only = only
    const upTo = Math.max(only ? 0 : trail.restatingUpTo, vault.root.keyring.salvagedUpTo ?? 0)
    this.#trustedUpTo = salvage ? Number.POSITIVE_INFINITY : upTo
  }

  async run(): Promise<Restatement> {
    const { vault, store, trail, segments, salvage, onProgress } = this.#parts
    const ledger = this.#ledger
    if (ledger.isForked && !salvage && !vault.root.keyring.salvagedUpTo)
      throw new CofferError(
        'CORRUPT',
        'The vault has commits of another copy. Open with { salvage: true } to save the rest.',
      )
    await this.#removeRows()
    if (!this.#only) for (const table of store.tables()) if (table.spec.declares) await this.#declareAll(table)

    const expected = ledger.count()
    for (let after = this.#reach.seq; ; await pause()) {
      const page = vault.file.page('entries', 'after', after, PAGE_ENTRIES, PAGE_BYTES)
      if (page.length === 0) break
      after = page.at(-1)!.position
      const read = await this.#read(page)
      // Definitions go first, so that the rows beside them get their indexes at once.
      for (const declares of [true, false])
        await this.#addRows(read.filter(({ row }) => !!row.table.spec.declares === declares))
      onProgress?.({ phase: 'opening', done: this.#found, total: Math.max(expected, this.#found) })
      if (segments.fullness > 1) await segments.save()
    }
    trail.lastSeq = Math.max(trail.lastSeq, ledger.lastSeq)
    segments.damaged = this.#reach.damaged + Math.max(0, expected - this.#found)
    return this.#restatement
  }

  async #removeRows(): Promise<void> {
    const { store } = this.#parts
    const places: { table: Table; order: number }[] = []
    for (const { commit, rows } of this.#ledger.removedRows)
      for (const [kind, workspace, name, orders] of rows) {
        const table = store.table({ kind, workspace, name })
        table.changedAt = commit
        for (const order of orders) {
          places.push({ table, order })
          store.nextOrder = Math.max(store.nextOrder, order + 1)
        }
      }
    for (let start = 0; start < places.length; start += SCATTERED_AT_ONCE) {
      const found = await whenRead(() =>
        mapTogether(
          places.slice(start, start + SCATTERED_AT_ONCE),
          ({ table: { rows }, order }) => rows.live.at(order) ?? rows.dead.at(order),
        ),
      )
      for (const row of new Set(found)) row?.table.apply(row, undefined)
    }
  }

  async #read(page: readonly Sealed[]): Promise<Read[]> {
    const { vault, store, trail, salvage } = this.#parts
    const ledger = this.#ledger
    // Any other was put back behind the engine's back, after a commit had removed it. `verify` reports it.
    const mayBeLive = (seq: number) =>
      !ledger.isRemoved(seq) && (ledger.voucherOf(seq) || ledger.broken || seq > ledger.lastSeq)
    const entries = page.filter(({ position }) => mayBeLive(position))
    return (await vault.openEntries(entries)).flatMap((plain, i) => {
      const { position, key, sealed } = entries[i]!
      const nonce = nonceOf(sealed)
      const vouched = ledger.nonceAt(position)
      if (!plain || (vouched ?? nonce) !== nonce) {
        if (salvage) return []
        throw damagedEntry(position)
      }
      const row = decodeHead(plain, (ref) => store.table(ref))
      const { table } = row
      const isSound = vouched !== undefined || position <= this.#trustedUpTo
      // Such a row is read from its head, where nothing would check it.
      if (!isSound && table.spec.resident) throw damagedEntry(position)
      if (isSound && vouched === undefined) this.#restatement.add(position, nonce)
      if (ledger.voucherOf(position)) this.#found++
      trail.lastSeq = Math.max(trail.lastSeq, position)
      if (this.#only && !this.#only.has(table)) return []

      const { text, bytes } = decodeBody(plain)
      row.seq = position
      row.key = key
      row.nonce = isSound ? nonce : ''
      row.size = text.length + (bytes?.length ?? 0)
      return { row: store.registry.adopt(row), text }
    })
  }

  async #addRows(read: readonly Read[]): Promise<void> {
    const { store, trail } = this.#parts
    const ledger = this.#ledger
    for (const { row, text } of read) {
      const { table, id } = row
      if (!row.deleted) table.describe(row, decodeValue(text) as Fields)
      // A whole trail has said which rows were replaced, so none has to be looked up by its id.
      const isUnsure = ledger.broken || row.seq > ledger.lastSeq
      table.apply(isUnsure ? (table.rows.live.get(id) ?? table.rows.dead.get(id)) : undefined, row)
      store.nextOrder = Math.max(store.nextOrder, row.order + 1)
      if (this.#only) continue
      // Without segments nothing tells when a table last lost a row.
      const commit = this.#reach === START ? undefined : ledger.voucherOf(row.seq)?.commit
      table.changedAt = Math.max(table.changedAt, commit ?? trail.head().commit)
    }
    if (this.#only) return
    for (const { row } of read)
      if (row.table.spec.declares && row.table.rows.live.at(row.order) === row) await this.#declare(row)
  }

  async #declareAll({ rows }: Table): Promise<void> {
    for (const row of await whenRead(() => rows.live.all())) await this.#declare(row)
  }

  async #declare(row: StoredRow): Promise<void> {
    const { table, layout } = this.#parts.store.declaredBy(row)
    if (!table.layout.includes(layout)) await this.#parts.segments.widen(table, layout)
    table.declared = layout
  }
}
