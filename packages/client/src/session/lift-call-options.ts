import { isFields, type LongCallOptions } from '@coffer/protocol'

/**
 * Takes `signal` and `onProgress`, which cannot be sent, out of the top of each argument and out of its `options`.
 * A field that only has one of those names stays, and so does everything in the argument at `dataAt`.
 */
export function liftCallOptions(args: readonly unknown[], dataAt = -1): LongCallOptions & { args: unknown[] } {
  const lifted: LongCallOptions = {}

  function lift(value: unknown): unknown {
    if (!isFields(value)) return value
    const { signal, onProgress } = value as LongCallOptions
    const hasSignal = typeof signal?.addEventListener === 'function'
    const hasProgress = typeof onProgress === 'function'
    if (!hasSignal && !hasProgress) return value
    if (hasSignal) lifted.signal = signal
    if (hasProgress) lifted.onProgress = onProgress
    return { ...value, ...(hasSignal && { signal: undefined }), ...(hasProgress && { onProgress: undefined }) }
  }

  const rest = args.map((arg, i) => {
    if (i === dataAt || !isFields(arg)) return arg
    const options = lift(arg.options)
    return lift(options === arg.options ? arg : { ...arg, options })
  })
  while (rest.length > 0 && rest.at(-1) === undefined) rest.pop()
  return { ...lifted, args: rest }
}
