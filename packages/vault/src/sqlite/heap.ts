import { CofferError } from '@coffer/protocol'
import { type Bytes, fromUtf8, utf8 } from '../keys/seal.ts'
import type { CApi } from './c-api.ts'

export const outOfMemory = () => new CofferError('LIMIT_EXCEEDED', 'SQLite ran out of memory')

/** SQLite's memory. A view of it is valid until the next call into SQLite, which may grow it. */
export class Heap {
  readonly #c: CApi
  readonly #memory: WebAssembly.Memory
  #bytes: Bytes = new Uint8Array(0)
  #buffer!: ArrayBuffer

  constructor(c: CApi, memory: WebAssembly.Memory) {
    this.#c = c
    this.#memory = memory
  }

  /** Asking the memory each time costs more than copying a record. Growth leaves the old view empty. */
  get bytes(): Bytes {
    if (this.#bytes.length === 0) {
      this.#buffer = this.#memory.buffer
      this.#bytes = new Uint8Array(this.#buffer)
    }
    return this.#bytes
  }

  view(at: number, length: number): Bytes {
    void this.bytes
    return new Uint8Array(this.#buffer, at, length)
  }

  words(at: number, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, at, count)
  }

  text(at: number): string {
    return fromUtf8(this.view(at, this.bytes.indexOf(0, at) - at))
  }

  allocate(length: number): number {
    const at = length < 2 ** 31 && this.#c.sqlite3_malloc(length)
    if (!at) throw outOfMemory()
    return at
  }

  /** The caller frees it. */
  allocateText(text: string): number {
    const bytes = utf8(`${text}\0`)
    const at = this.allocate(bytes.length)
    this.bytes.set(bytes, at)
    return at
  }

  withText<T>(text: string, use: (at: number) => T): T {
    const at = this.allocateText(text)
    try {
      return use(at)
    } finally {
      this.#c.sqlite3_free(at)
    }
  }
}
