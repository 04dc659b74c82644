import { free } from './free.ts'

export const SCRATCH_BYTES = 256 * 1024

/** Bytes for one short use at a time: making a buffer costs about as much as sealing a record. */
export class Scratch {
  #buffer: ArrayBuffer | undefined

  /** What was taken before must no longer be in use, and may still be there to see. */
  take(length: number): Uint8Array<ArrayBuffer> {
    if (length > SCRATCH_BYTES) return new Uint8Array(length)
    this.#buffer ??= new ArrayBuffer(SCRATCH_BYTES)
    return new Uint8Array(this.#buffer, 0, length)
  }

  /** Frees what `take` gave, if it was too large for the shared buffer. */
  release(bytes: Uint8Array<ArrayBuffer>): void {
    if (bytes.buffer !== this.#buffer) free(bytes.buffer)
  }
}
