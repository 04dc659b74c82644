/** Gives a buffer's memory back at once, where the platform can. Memory that is used again is far cheaper than fresh. */
export const free = (buffer: ArrayBuffer) => void (buffer as { transfer?(length: 0): unknown }).transfer?.(0)
