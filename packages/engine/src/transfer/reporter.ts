import { CofferError, type Progress } from '@coffer/protocol'

const BUSY_MS = 25

/** Reports progress, lets the worker answer others now and then, and stops a call that has been aborted. */
export function reporter(caller: { signal: AbortSignal; progress(progress: Progress): void }) {
  let rested = performance.now()
  return async (progress: Progress): Promise<void> => {
    caller.progress(progress)
    if (performance.now() - rested > BUSY_MS) {
      await new Promise((resolve) => setTimeout(resolve))
      rested = performance.now()
    }
    if (caller.signal.aborted) throw new CofferError('ABORTED', 'The import was aborted, and nothing was written')
  }
}
