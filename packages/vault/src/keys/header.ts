import { CofferError, isFields } from '@coffer/protocol'
import type { Argon2Cost } from './argon2.ts'

export const FORMAT_VERSION = 1

/**
 * One way in. A credential leads to a 32-byte ticket, and the ticket opens the root key. The root key opens the
 * ticket too, which lets it be replaced without asking for every credential. All bytes are base64.
 */
export interface Slot {
  root: string
  ticket: string
}

/** The only plaintext in a vault. It holds no secret. */
export interface Header {
  format: number
  /** 16 random bytes that every seal is bound to. */
  id: string
  /** The ticket is Argon2id of the passphrase. */
  passphrase?: Slot & Argon2Cost & { salt: string }
  /** The ticket is random, and `wrapped` is it sealed by the device key. */
  device?: Slot & { wrapped: string }
  /** The ticket is derived from the recovery key. */
  recovery?: Slot
  /** Set while keys are being rotated: those with a lower number are on their way out. */
  rotatingBelow?: number
}

export const SLOT_NAMES = ['passphrase', 'device', 'recovery'] as const

export function parseHeader(text: string): Header {
  const damaged = new CofferError('CORRUPT', "The vault's header is damaged. It has been left as it is.")
  let header: Header
  try {
    header = JSON.parse(text)
  } catch {
    throw damaged
  }
  if (!isFields(header as unknown) || !Number.isInteger(header.format)) throw damaged
  if (header.format > FORMAT_VERSION)
    throw new CofferError(
      'VERSION_TOO_NEW',
      `This data has format ${header.format}, and this Coffer reads up to ${FORMAT_VERSION}. Reload, or update cofferdb.`,
    )
  const { passphrase, device } = header
  const sound =
    isBase64(header.id, 24) &&
    Boolean(passphrase || device) &&
    SLOT_NAMES.every(
      (name) => !header[name] || (isBase64(header[name].root, 80) && isBase64(header[name].ticket, 80)),
    ) &&
    (!device || isBase64(device.wrapped, 80)) &&
    // Bounded, or a doctored file could make opening take for ever.
    (!passphrase ||
      (isBase64(passphrase.salt, 24) && within(passphrase.memory, 8, 262_144) && within(passphrase.passes, 1, 10)))
  if (!sound) throw damaged
  return header
}

const isBase64 = (text: unknown, length: number) =>
  typeof text === 'string' &&
  text.length === length &&
  (length === 24 ? /^[a-z\d+/]{22}==$/i : /^[a-z\d+/]+$/i).test(text)

const within = (value: number, min: number, max: number) => Number.isInteger(value) && value >= min && value <= max
