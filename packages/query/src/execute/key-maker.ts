import type { Value } from '@coffer/protocol'
import { hashKey } from '../values/compare.ts'

/** No Map holds this many entries. */
const SPAN = 2 ** 25

/** Gives lists of one length a key that two share exactly when they are equal, without building a text for each. */
export function keyMaker(): (values: readonly Value[]) => unknown {
  const parts = new Map<unknown, number>()
  const prefixes = new Map<unknown, number>()
  return (values) => {
    if (values.length === 1) return hashKey(values[0]!)
    let key = 0
    for (let i = 0; i < values.length; i++)
      key = (i > 1 ? numberIn(prefixes, key) : key) * SPAN + numberIn(parts, hashKey(values[i]!))
    return key
  }
}

function numberIn(numbers: Map<unknown, number>, key: unknown): number {
  let number = numbers.get(key)
  if (number === undefined) {
    number = numbers.size
    numbers.set(key, number)
  }
  return number
}
