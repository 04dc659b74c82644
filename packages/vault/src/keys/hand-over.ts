const SHORT_BYTES = 2048

/**
 * Carries bytes into WebCrypto, which copies them before it returns. A browser makes an object of its own for each
 * view that it is first shown, which costs a third of sealing a record. So short bytes are copied into the one view
 * that is kept for their length.
 */
export class HandOver {
  readonly #all = new Uint8Array(SHORT_BYTES)
  readonly #views = new Array<Uint8Array<ArrayBuffer> | undefined>(SHORT_BYTES + 1)

  /** Valid until the next call. */
  of(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
    const { length } = bytes
    if (length > SHORT_BYTES) return bytes as Uint8Array<ArrayBuffer>
    this.#all.set(bytes)
    this.#views[length] ??= this.#all.subarray(0, length)
    return this.#views[length]
  }

  wipe(length: number): void {
    this.#all.fill(0, 0, length)
  }
}
