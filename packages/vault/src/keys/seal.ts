/** AES-256-GCM through WebCrypto. Sealed bytes are a random 12-byte nonce, the ciphertext, and a 16-byte tag. */
import type { Scratch } from '../scratch.ts'

export const NONCE_BYTES = 12
export const TAG_BYTES = 16

export type Bytes = Uint8Array<ArrayBuffer>

export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length))

let nonces = new ArrayBuffer(0)
let drawn = 0

/** Drawn a thousand at a time, since each call to the generator costs as much as sealing. */
function nextNonce(): Bytes {
  if (drawn === nonces.byteLength) {
    nonces = randomBytes(NONCE_BYTES * 1024).buffer
    drawn = 0
  }
  drawn += NONCE_BYTES
  return new Uint8Array(nonces, drawn - NONCE_BYTES, NONCE_BYTES)
}

function encrypt(key: CryptoKey, plain: Uint8Array, iv: Bytes, additionalData: Bytes): Promise<ArrayBuffer> {
  return crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData }, key, plain as Bytes)
}

function withNonce(iv: Bytes, cipher: ArrayBuffer, scratch?: Scratch): Bytes {
  const length = NONCE_BYTES + cipher.byteLength
  const sealed = scratch?.take(length) ?? new Uint8Array(length)
  sealed.set(iv)
  sealed.set(new Uint8Array(cipher), NONCE_BYTES)
  return sealed
}

/** `place` is authenticated, not stored: the bytes open only where the same is given. */
export async function seal(key: CryptoKey, plain: Uint8Array, place: Bytes): Promise<Bytes> {
  const iv = nextNonce()
  return withNonce(iv, await encrypt(key, plain, iv, place))
}

/** As `seal` for each, with one promise for each and not two. */
export async function sealAll(
  plains: readonly Uint8Array[],
  keyOf: (i: number) => CryptoKey,
  placeOf: (i: number) => Bytes,
  scratch: Scratch,
) {
  const ivs = plains.map(nextNonce)
  const ciphers = await Promise.all(plains.map((plain, i) => encrypt(keyOf(i), plain, ivs[i]!, placeOf(i))))
  return ciphers.map((cipher, i) => withNonce(ivs[i]!, cipher, scratch))
}

/** Rejects if the key, the place or any byte is wrong. */
export function decrypt(key: CryptoKey, sealed: Bytes, additionalData: Bytes): Promise<ArrayBuffer> {
  const { buffer, byteOffset, length } = sealed
  if (length < NONCE_BYTES) return Promise.reject(new RangeError('Too short to be sealed'))
  const iv = new Uint8Array(buffer, byteOffset, NONCE_BYTES)
  const cipher = new Uint8Array(buffer, byteOffset + NONCE_BYTES, length - NONCE_BYTES)
  return crypto.subtle.decrypt({ name: 'AES-GCM', iv, additionalData }, key, cipher)
}

/** Gives nothing if the key, the place or any byte is wrong. */
export const unseal = (key: CryptoKey, sealed: Bytes, place: Bytes): Promise<Bytes | undefined> =>
  decrypt(key, sealed, place).then(asBytes, nothing)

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
