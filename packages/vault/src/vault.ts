import { CofferError, toBase64 } from '@coffer/protocol'
import { Domain, moveTo, placeOf } from './keys/place.ts'
import { type Credential, createRootKey, type RootKey, unlock } from './keys/root-key.ts'
import {
  type Bytes,
  decrypt,
  importHashingKey,
  importSealingKey,
  keyedHash,
  randomBytes,
  type Sealing,
  seal,
  sealEach,
  unseal,
  utf8,
} from './keys/seal.ts'
import { SCRATCH_BYTES, Scratch } from './scratch.ts'
import { isSideFile } from './side-file.ts'
import type { Sqlite } from './sqlite/load-sqlite.ts'
import type { Storage } from './storage/storage.ts'
import { openVaultFiles, type Sealed, VaultFile } from './vault-file.ts'

const COMMIT_KEY = 1
const CHAIN_KEY = 2
export const FIRST_DATA_KEY = 3

const reading = new Scratch()

export interface VaultOptions {
  storage: Storage
  sqlite: Promise<Sqlite>
  credential: Credential
}

export async function openVaultFile({ storage, sqlite }: Omit<VaultOptions, 'credential'>): Promise<VaultFile> {
  sqlite.catch(() => {})
  const files = await openVaultFiles(storage)
  const loaded = await sqlite.catch((error) => {
    for (const file of files) file.close()
    throw error
  })
  return new VaultFile(loaded, files)
}

/** The vault file together with its keys. */
export class Vault {
  readonly file: VaultFile
  root: RootKey
  readonly #entryPlace: Bytes
  readonly #keys = new Map<number, CryptoKey>()
  /** Keys made in the running transaction. */
  readonly #fresh = new Set<number>()

  /** Creates the vault if there is none. */
  static async open(options: VaultOptions): Promise<Vault> {
    const file = await openVaultFile(options)
    try {
      const header = file.header()
      if (header === undefined && (await options.storage.list()).some(isSideFile))
        throw new CofferError(
          'CORRUPT',
          'The vault file is missing or empty, though other files of the database are there',
        )
      const { credential } = options
      const vault = new Vault(
        file,
        await (header === undefined ? createRootKey(credential) : unlock(header, credential)),
      )
      if (header === undefined) await vault.#create()
      await vault.loadKeys([COMMIT_KEY, CHAIN_KEY])
      if (!vault.#keys.has(COMMIT_KEY) || !vault.#keys.has(CHAIN_KEY))
        throw new CofferError('CORRUPT', "The vault's keys are damaged. It has been left as it is.")
      return vault
    } catch (error) {
      file.close()
      throw error
    }
  }

  private constructor(file: VaultFile, root: RootKey) {
    this.file = file
    this.root = root
    this.#entryPlace = placeOf(root.id, Domain.entry)
  }

  /** One SQLite transaction, undone if `work` throws. `work` commits it. The caller runs one at a time. */
  async transact<T>(work: () => Promise<T>): Promise<T> {
    try {
      this.file.begin()
      return await work()
    } catch (error) {
      this.file.rollback()
      // Keys made in it are gone, and their numbers will be used again.
      for (const id of this.#keys.keys()) if (this.#fresh.has(id)) this.#keys.delete(id)
      throw error
    } finally {
      this.#fresh.clear()
    }
  }

  /** Inside `transact`. Gives the new key's number. */
  async createKey(): Promise<number> {
    const position = this.file.last('keys') + 1
    const raw = randomBytes(32)
    const sealed = await seal(this.root.wrapping, raw, placeOf(this.root.id, Domain.key, position))
    this.file.add('keys', { position, key: 0, sealed })
    this.#fresh.add(position)
    await this.#keep(position, raw)
    return position
  }

  /** Inside `transact`. */
  destroyKey(id: number): void {
    this.file.destroyKey(id)
    this.#keys.delete(id)
  }

  /** Unwraps those that are not in memory yet. One that is destroyed or damaged stays unknown. */
  async loadKeys(ids: Iterable<number>): Promise<void> {
    for (const id of ids) {
      if (this.#keys.has(id)) continue
      const stored = this.file.get('keys', id)
      const raw = stored && (await unseal(this.root.wrapping, stored.sealed, placeOf(this.root.id, Domain.key, id)))
      if (raw) await this.#keep(id, raw)
    }
  }

  /** A stored key, wrapped for another root. A destroyed key stays as it is. */
  async rewrap(stored: Sealed, root: RootKey): Promise<Bytes> {
    const place = placeOf(this.root.id, Domain.key, stored.position)
    const raw = await unseal(this.root.wrapping, stored.sealed, place)
    return raw ? seal(root.wrapping, raw, place).finally(() => raw.fill(0)) : stored.sealed
  }

  /**
   * Seals entries for the positions from `first` on, under keys that are loaded. The bytes that `plainOf` gives are
   * read at once, and those that `take` is given are valid only until it returns.
   */
  sealEntries(
    first: number,
    entries: readonly { readonly key: number }[],
    plainOf: (index: number) => Uint8Array,
    take: (sealed: Sealed) => void,
  ): Promise<void> {
    const next = (i: number): Sealing => {
      const entry = entries[i]!
      const key = this.#keys.get(entry.key)
      if (key) return [key, plainOf(i), moveTo(this.#entryPlace, first + i)]
      throw new CofferError('CORRUPT', `Key ${entry.key} of the vault is damaged, so nothing can be written under it`)
    }
    return sealEach(entries.length, next, (sealed, i) => take({ position: first + i, key: entries[i]!.key, sealed }))
  }

  /** Gives nothing for an entry that was changed, moved, or sealed under a key that is gone. */
  async openEntries(entries: readonly Sealed[]): Promise<(Bytes | undefined)[]> {
    const missing = entries.filter(({ key }) => !this.#keys.has(key))
    if (missing.length > 0) await this.loadKeys(new Set(missing.map(({ key }) => key)))
    const plains = await settled(entries.map(({ position, key, sealed }) => this.#open(position, key, sealed)))
    return plains.map((plain) => plain && new Uint8Array(plain))
  }

  /** Reads and opens the entries at these places, whose keys are known. As `openEntries`, but `null` for one that is missing. */
  async readEntries(places: readonly { seq: number; key: number }[]): Promise<(ArrayBuffer | null | undefined)[]> {
    if (places.some(({ key }) => !this.#keys.has(key))) await this.loadKeys(new Set(places.map(({ key }) => key)))
    // Reading all and then opening all is about a tenth quicker than taking turns.
    const room = reading.take(SCRATCH_BYTES)
    const found: (Sealed | null)[] = []
    let end = 0
    this.file.lookAtEntries(places, (position, key, sealed) => {
      if (!sealed) return found.push(null)
      if (end + sealed.length > room.length) return found.push({ position, key, sealed: sealed.slice() })
      room.set(sealed, end)
      found.push({ position, key, sealed: new Uint8Array(room.buffer, end, sealed.length) })
      end += sealed.length
    })
    return settled(found.map((entry) => entry && this.#open(entry.position, entry.key, entry.sealed)))
  }

  sealCommit(position: number, plain: Uint8Array): Promise<Bytes> {
    return seal(this.#keys.get(COMMIT_KEY)!, plain, placeOf(this.root.id, Domain.commit, position))
  }

  openCommit({ position, sealed }: Sealed): Promise<Bytes | undefined> {
    return unseal(this.#keys.get(COMMIT_KEY)!, sealed, placeOf(this.root.id, Domain.commit, position))
  }

  /** HMAC-SHA-256, in base64, by which each commit names the one before it. */
  hashCommit(plain: Uint8Array): Promise<string> {
    return keyedHash(this.#keys.get(CHAIN_KEY)!, plain).then(toBase64)
  }

  /** A secret for the app. Commits start with `{`, so no purpose can give the hash of one. */
  deriveKey(purpose: string): Promise<Bytes> {
    return keyedHash(this.#keys.get(CHAIN_KEY)!, utf8(`app key ${purpose}`))
  }

  #open(position: number, key: number, sealed: Bytes): Promise<ArrayBuffer> | undefined {
    const cryptoKey = key >= FIRST_DATA_KEY ? this.#keys.get(key) : undefined
    return cryptoKey && decrypt(cryptoKey, sealed, moveTo(this.#entryPlace, position))
  }

  async #keep(id: number, raw: Bytes): Promise<void> {
    this.#keys.set(id, await (id === CHAIN_KEY ? importHashingKey(raw) : importSealingKey(raw)))
    raw.fill(0)
  }

  #create(): Promise<void> {
    return this.transact(async () => {
      this.file.createTables()
      this.file.setHeader(JSON.stringify(this.root.header))
      await this.createKey()
      await this.createKey()
      this.file.commit()
    })
  }
}

/** Nothing for those that reject. A handler for each would cost a promise for each, so they are added only then. */
const settled = <Absent extends null | undefined>(opening: readonly (Promise<ArrayBuffer> | Absent)[]) =>
  Promise.all(opening).catch(() => Promise.all(opening.map((one) => (one ? one.catch(() => undefined) : one))))
