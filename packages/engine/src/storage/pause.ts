import { nextTask } from '@coffer/protocol'

/** A write takes about five turns, and waits for a slice before each. */
const SLICE_MS = 3
/** A slice ends after this many calls too, since a test's fake clock stands still. */
const SLICE_CALLS = 64
let sliceEnd = 0
let calls = 0

/** Lets other tasks run if this one has had its slice. */
export async function pause(): Promise<void> {
  if (performance.now() < sliceEnd && ++calls < SLICE_CALLS) return
  calls = 0
  await nextTask()
  sliceEnd = performance.now() + SLICE_MS
}
