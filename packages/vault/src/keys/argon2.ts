import { argon2id } from 'hash-wasm'
import type { Bytes } from './seal.ts'

export interface Argon2Cost {
  /** KiB. */
  memory: number
  passes: number
}

/** OWASP's advice for Argon2id. It is stored beside each hash, so it can rise without a new format. */
export const ARGON2_COST: Argon2Cost = { memory: 19_456, passes: 2 }

/** 32 bytes from a passphrase. It is normalised, as keyboards differ in how they spell an accent. */
export function argon2(passphrase: string, salt: Uint8Array, cost: Argon2Cost = ARGON2_COST): Promise<Bytes> {
  return argon2id({
    password: passphrase.normalize('NFC'),
    salt,
    memorySize: cost.memory,
    iterations: cost.passes,
    parallelism: 1,
    hashLength: 32,
    outputType: 'binary',
  }) as Promise<Bytes>
}
