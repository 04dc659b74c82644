import type { LongCallOptions } from './long-call.ts'

export interface DatabaseInfo {
  name: string
  workspace: string
  storage: 'opfs' | 'memory' | 'file'
  /** What opens it: a passphrase, or this device's key. */
  protection: 'passphrase' | 'device'
  hasRecoveryKey: boolean
  formatVersion: number
  /** Records in this workspace. */
  records: number
  /** Records by collection. */
  collections: Record<string, number>
  /** What its files take. */
  bytes: number
  /** What the origin may use, or the disk has room for; `null` where nothing tells. */
  quota: number | null
  /** Whether the browser has promised not to evict it. */
  persistent: boolean
  /** Entries that are missing or could not be opened, and were passed over. */
  damaged: number
}

/** An entry exactly as the disk holds it. */
export interface SealedView {
  position: number
  key: number
  nonce: Uint8Array
  ciphertext: Uint8Array
  tag: Uint8Array
}

export interface StorageApi {
  info(): Promise<DatabaseInfo>
  /** Saves the snapshot now. */
  checkpoint(): Promise<void>
  backup(options: { passphrase: string } & LongCallOptions): Promise<Blob>
  /** From then on only this passphrase, or the recovery key, opens the database. */
  changePassphrase(next: string): Promise<void>
  /** Shown once. It replaces an earlier one. */
  createRecoveryKey(): Promise<string>
  /** Seals everything again under new keys. If it is interrupted, the next open finishes it. */
  rotateKeys(options?: LongCallOptions): Promise<{ resealed: number }>
  /** 32 bytes for the app's own use, the same for a purpose as long as the database lives, in its backups too. */
  deriveKey(purpose: string): Promise<Uint8Array>
  /** What the disk holds for a record. */
  sealed(recordId: string): Promise<SealedView>
}
