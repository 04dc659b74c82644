import bytes from './kernels.wat'

/** See kernels.wat. */
export interface Kernels {
  readonly memory: WebAssembly.Memory
  precise(bytes: number, aFactor: number, bFactor: number): number
  signs(row: number, width: number, out: number): void
  rough(list: number, end: number, out: number, rows: number, rowBytes: number, cut: number): number
  distances(
    list: number,
    end: number,
    out: number,
    width: number,
    scale: number,
    squared: number,
    caution: number,
  ): void
}

const PAGE_BYTES = 65_536

let compiled: WebAssembly.Module | undefined

/** Each instance has a memory of its own, which is freed with it. */
export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(bytes)
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels
}

/** Gives the memory, with room for so many bytes. If it has to grow, all earlier views of it are left empty. */
export function reserve({ memory }: Kernels, bytes: number): ArrayBuffer {
  const held = memory.buffer.byteLength
  if (bytes > held) memory.grow(Math.ceil(Math.max(bytes - held, held / 32) / PAGE_BYTES))
  return memory.buffer
}
