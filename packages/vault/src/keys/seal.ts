/** AES-256-GCM through WebCrypto. Sealed bytes are a random 12-byte nonce, the ciphertext, and a 16-byte tag. */
import { allocate } from '../slab.ts'

export const NONCE_BYTES = 12
export const TAG_BYTES = 16

export type Bytes = Uint8Array<ArrayBuffer>

export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length))

let nonces = new Uint8Array(0)
let drawn = 0

/** Drawn a thousand at a time, since each call to the generator costs as much as sealing. */
function nextNonce(): Bytes {
  if (drawn === nonces.length) {
    nonces = randomBytes(NONCE_BYTES * 1024)
    drawn = 0
  }
  drawn += NONCE_BYTES
  return nonces.subarray(drawn - NONCE_BYTES, drawn)
}

/** `place` is authenticated, not stored: the bytes open only where the same is given. */
export function seal(key: CryptoKey, plain: Uint8Array, place: Bytes): Promise<Bytes> {
  const iv = nextNonce()
  return crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData: place }, key, plain as Bytes).then((cipher) => {
    const sealed = allocate(NONCE_BYTES + cipher.byteLength)
    sealed.set(iv)
    sealed.set(new Uint8Array(cipher), NONCE_BYTES)
    return sealed
  })
}

/** Gives nothing if the key, the place or any byte is wrong. */
export function unseal(key: CryptoKey, sealed: Bytes, place: Bytes): Promise<Bytes | undefined> {
  const algorithm = { name: 'AES-GCM', iv: sealed.subarray(0, NONCE_BYTES), additionalData: place }
  return crypto.subtle.decrypt(algorithm, key, sealed.subarray(NONCE_BYTES)).then(asBytes, nothing)
}

const asBytes = (buffer: ArrayBuffer) => new Uint8Array(buffer)
const nothing = () => undefined

export const importSealingKey = (raw: Uint8Array) =>
  crypto.subtle.importKey('raw', raw as Bytes, 'AES-GCM', false, ['encrypt', 'decrypt'])

export const importHashingKey = (raw: Uint8Array) =>
  crypto.subtle.importKey('raw', raw as Bytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign'])

export const keyedHash = (key: CryptoKey, bytes: Uint8Array): Promise<Bytes> =>
  crypto.subtle.sign('HMAC', key, bytes as Bytes).then(asBytes)

/** HKDF-SHA-256: 32 bytes for each purpose, from a secret that is random already. */
export async function deriveSecrets(secret: Uint8Array, salt: Bytes, purposes: readonly string[]): Promise<Bytes[]> {
  const key = await crypto.subtle.importKey('raw', secret as Bytes, 'HKDF', false, ['deriveBits'])
  const derive = (purpose: string) =>
    crypto.subtle
      .deriveBits({ name: 'HKDF', hash: 'SHA-256', salt, info: utf8(`coffer ${purpose}`) }, key, 256)
      .then(asBytes)
  return Promise.all(purposes.map(derive))
}

const encoder = new TextEncoder()
const decoder = new TextDecoder()

export const utf8 = (text: string) => encoder.encode(text) as Bytes
export const fromUtf8 = (bytes: Uint8Array) => decoder.decode(bytes)
