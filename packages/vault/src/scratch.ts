/** Bytes for one slice of work, handed out again for the next: memory that is fresh costs more than the copy into it. */
export class Scratch {
  readonly #buffer = new ArrayBuffer(1 << 20)
  #used = 0

  take(length: number): Uint8Array<ArrayBuffer> {
    if (this.#used + length > this.#buffer.byteLength) return new Uint8Array(length)
    this.#used += length
    return new Uint8Array(this.#buffer, this.#used - length, length)
  }

  /** All that was taken is erased, and must no longer be in use. */
  reset(): void {
    new Uint8Array(this.#buffer).fill(0, 0, this.#used)
    this.#used = 0
  }
}
