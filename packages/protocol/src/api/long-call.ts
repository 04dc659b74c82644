export interface Progress {
  /** What is being done, such as `writing` or `sealing`. */
  phase: string
  done: number
  total?: number
}

/** Taken by every call, at the top of an argument or inside its `options`. */
export interface LongCallOptions {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}
