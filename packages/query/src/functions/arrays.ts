import { invalid, isFields, ownField, type Value } from '@coffer/protocol'
import { distinctValues, equal, hashKey, holds, sortOrder } from '../values/compare.ts'
import { readPath } from '../values/read-path.ts'
import { AGGREGATES } from './aggregates.ts'
import { asArray, asInteger, asText, fitting } from './arguments.ts'
import { type ArrayFunction, binary, type Functions, type ScalarFunction, unary, variadic } from './definition.ts'
import { add } from './numbers.ts'
import { byteLength, sliceBounds } from './text.ts'

const present = (values: Value[]) => values.filter((value) => value !== null)

function lengthOf(value: Value): number {
  if (typeof value === 'string') return byteLength(value)
  if (isFields(value)) return Object.keys(value).length
  return (value instanceof Uint8Array ? value : asArray(value)).length
}

function element(holder: Value, key: Value): Value {
  if (typeof key === 'string') return isFields(holder) ? (ownField(holder, key) ?? null) : null
  const place = asInteger(key)
  return Array.isArray(holder) && place !== 0 ? (holder.at(place > 0 ? place - 1 : place) ?? null) : null
}

function range(...args: Value[]): Value[] {
  const [start = 0, end = 0, step = 1] = (args.length === 1 ? [0, ...args] : args).map(asInteger)
  if (step === 0) throw invalid('range needs a step other than 0')
  return Array.from({ length: fitting(Math.ceil((end - start) / step) * 8) / 8 }, (_, i) => start + i * step)
}

const isIn = (values: Value) => {
  const keys = new Set(asArray(values).map(hashKey))
  return (value: Value) => keys.has(hashKey(value))
}

export const LIST_FUNCTIONS: Functions<ScalarFunction> = {
  array: { ...variadic(0, (...elements) => elements), takesNull: true, grows: true },
  arrayElement: binary(element),
  getPath: variadic(2, (value, ...steps) => readPath(value, steps.map(asText))),
  /** What a `[]` path gives: nothing but an array has elements. */
  toElements: { ...unary((value) => (Array.isArray(value) ? value : [])), takesNull: true },
  length: unary(lengthOf),
  empty: unary((value) => lengthOf(value) === 0),
  notEmpty: unary((value) => lengthOf(value) > 0),
  has: {
    ...binary((values, wanted) =>
      values === null ? null : Array.isArray(values) && values.some((value) => equal(value, wanted)),
    ),
    takesNull: true,
  },
  hasAny: binary((values, wanted) => asArray(wanted).some(isIn(values))),
  hasAll: binary((values, wanted) => asArray(wanted).every(isIn(values))),
  indexOf: binary((values, wanted) => asArray(values).findIndex((value) => equal(value, wanted)) + 1),
  arrayConcat: { ...variadic(1, (...arrays) => arrays.flatMap(asArray)), grows: true },
  arraySlice: {
    arity: [2, 3],
    run: (values, from, length?) => asArray(values).slice(...sliceBounds(asArray(values).length, from, length)),
  },
  arrayDistinct: unary((values) => distinctValues(present(asArray(values)))),
  arrayUniq: unary((values) => distinctValues(asArray(values)).length),
  arrayFlatten: unary((values) => (asArray(values) as unknown[]).flat(Number.POSITIVE_INFINITY) as Value[]),
  arrayEnumerate: unary((values) => asArray(values).map((_, i) => i + 1)),
  reverse: unary((value) => (typeof value === 'string' ? [...value].reverse().join('') : asArray(value).toReversed())),
  range: { arity: [1, 3], grows: true, run: range },
}

const aggregating = (name: string): ArrayFunction => ({
  run(_, results) {
    const accumulator = AGGREGATES[name]!.start([])
    for (const result of present(results)) accumulator.add(result, null)
    return accumulator.result()
  },
})

const sorting = (sign: number): ArrayFunction => ({
  run: (elements, keys) =>
    keys
      .map((key, i) => ({ key, value: elements[i]! }))
      .sort((a, b) => sortOrder(a.key, b.key) * (a.key === null || b.key === null ? 1 : sign))
      .map(({ value }) => value),
})

export const ARRAY_FUNCTIONS: Functions<ArrayFunction> = {
  arrayMap: { run: (_, results) => results },
  arrayFilter: { run: (elements, results) => elements.filter((_, i) => holds(results[i]!)) },
  arrayExists: { run: (_, results) => results.some(holds) },
  arrayAll: { run: (_, results) => results.every(holds) },
  arrayCount: { run: (_, results) => results.filter(holds).length },
  arrayFirst: { run: (elements, results) => elements[results.findIndex(holds)] ?? null },
  arrayLast: { run: (elements, results) => elements[results.findLastIndex(holds)] ?? null },
  arrayFirstIndex: { run: (_, results) => results.findIndex(holds) + 1 },
  arraySum: { run: (_, results) => present(results).reduce(add, 0) },
  arrayAvg: aggregating('avg'),
  arrayMin: aggregating('min'),
  arrayMax: aggregating('max'),
  arraySort: sorting(1),
  arrayReverseSort: sorting(-1),
  arrayCumSum: {
    run(_, results) {
      let total: Value = 0
      return results.map((result) => {
        total = add(total, result ?? 0)
        return total
      })
    },
  },
}
