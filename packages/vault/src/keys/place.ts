import { allocate } from '../slab.ts'
import type { Bytes } from './seal.ts'

/** What a sealed thing is. The numbers are part of the stored format. */
export const Domain = { entry: 1, commit: 2, key: 3, root: 4, ticket: 5, device: 6, sideFile: 7, backup: 8 } as const

/** Associated data: 16 bytes that name the database or file, the domain, and a position as a big-endian 64-bit integer. */
export function placeOf(owner: Uint8Array, domain: number, position = 0): Bytes {
  const place = allocate(25)
  place.set(owner)
  place[16] = domain
  for (let i = 24, rest = position; rest > 0; i--, rest = Math.floor(rest / 256)) place[i] = rest % 256
  return place
}
