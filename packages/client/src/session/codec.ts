import { CofferError, type Packed, pack, toCofferError, unpack } from '@coffer/protocol'

/** Packs arguments and unpacks results. It may take its time over long ones. */
export interface Codec {
  pack(args: unknown[]): Packed | Promise<Packed>
  unpack(result: Packed): unknown
}

/** `pack` names a bad value by its path in the argument list, and the app knows it by its path in the record. */
export function packArguments(args: unknown[]): Packed {
  try {
    return pack(args)
  } catch (error) {
    const { code, message, details, status } = toCofferError(error)
    const [lead] = message.match(/^\[\d+\](\.data(?=[.[]))?(\.|(?=\[))/) ?? ['']
    const path = typeof details.path === 'string' ? details.path.slice(lead.length) : undefined
    throw new CofferError(code, message.slice(lead.length), { ...details, path }, status)
  }
}

export const plainCodec: Codec = { pack: packArguments, unpack }
