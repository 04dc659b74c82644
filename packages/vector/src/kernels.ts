import bytes from './kernels.wat'

/** See kernels.wat. */
export interface Kernels {
  readonly memory: WebAssembly.Memory
  touch(list: number, end: number, bytes: number): number
  distances(
    list: number,
    end: number,
    out: number,
    width: number,
    field: number,
    scale: number,
    squared: number,
    caution: number,
  ): void
}

let compiled: WebAssembly.Module | undefined

/** Each instance has a memory of its own, which is freed with it. */
export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(bytes)
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels
}
