const SLAB_BYTES = 256 * 1024
let slab = new ArrayBuffer(0)
let used = 0

/**
 * Zeroed bytes for a short life. Small ones share a buffer, since making a buffer costs as much as sealing a record.
 * One that is kept keeps its whole slab, and its `buffer` holds its neighbours: copy it before it leaves the engine.
 */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  if (length > SLAB_BYTES / 16) return new Uint8Array(length)
  if (used + length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES)
    used = 0
  }
  used += length
  return new Uint8Array(slab, used - length, length)
}
