import type { Value } from '@coffer/protocol'

/** The current row of a whole statement: each name that the plan binds has its slots here. */
// biome-ignore lint/suspicious/noExplicitAny: a slot's type is known only to the code that was given the slot
export type Frame = any[]

export type Evaluate = (frame: Frame) => Value

/**
 * Yields nothing when the frame holds its next row, and a promise when the driver must wait. So a row costs no
 * allocation and no await, and yet any stage can read from storage or let other calls in.
 */
export type Stream = () => Iterable<Promise<unknown> | undefined>

/** Work that may have to wait, but gives no rows. */
export type Task<T = void> = Generator<Promise<unknown>, T, unknown>

export function* awaited<T>(promise: Promise<T>): Task<T> {
  let result: T
  yield promise.then((value) => {
    result = value
  })
  return result!
}

/** Visits each row until `visit` gives false. */
export function* drain(input: Stream, visit: () => unknown): Task {
  for (const wait of input()) {
    if (wait) yield wait
    else if (visit() === false) return
  }
}

export const keep =
  (input: Stream, passes: () => boolean): Stream =>
  () =>
    passing(input, passes)

/** The commonest generators are declared once. V8 makes a new class for each one that is a closure, and frees it late. */
function* passing(input: Stream, passes: () => boolean): ReturnType<Stream> {
  for (const wait of input()) if (wait || passes()) yield wait
}

export const oneRow: Stream = () => [undefined]
