import type { Value } from '@coffer/protocol'

/** The least and the most arguments. */
export type Arity = readonly [min: number, max: number]

/** Has no effect and keeps no state, so a call with constant arguments is worked out once. */
export interface ScalarFunction {
  readonly arity: Arity
  /** Otherwise a null argument gives null, and `run` is not called. */
  readonly takesNull?: boolean
  run(...args: Value[]): Value
}

/** Takes a lambda, and arrays of one length whose elements are its arguments. */
export interface ArrayFunction {
  /** `results` are the lambda's, one for each element of the first array; with no lambda, the elements themselves. */
  run(elements: Value[], results: Value[]): Value
}

export interface Accumulator {
  add(value: Value, second: Value): void
  /** May be asked again after more rows, as a window does. */
  result(): Value
}

export interface AggregateFunction {
  readonly arity: Arity
  /** It keeps what it is given, which counts towards the memory limit. */
  readonly collects?: boolean
  start(parameters: readonly Value[]): Accumulator
}

export type Functions<T> = Readonly<Record<string, T>>
