import type { Value } from '@coffer/protocol'
import { DAY } from '../values/dates.ts'
import { asDate, asInteger, asNumber, finite } from './arguments.ts'
import { addToDate, isDay } from './calendar.ts'
import { binary, type Functions, type ScalarFunction, unary } from './definition.ts'

const isWhole = (value: Value): value is number | bigint => typeof value === 'bigint' || Number.isInteger(value)

/** Exact where a bigint meets a whole number. */
function arithmetic(onNumbers: (a: number, b: number) => number, onBigints: (a: bigint, b: bigint) => bigint | null) {
  return (a: Value, b: Value): Value => {
    if (typeof a === 'number' && typeof b === 'number') return finite(onNumbers(a, b))
    if ((typeof a !== 'bigint' && typeof b !== 'bigint') || !isWhole(a) || !isWhole(b))
      return finite(onNumbers(asNumber(a), asNumber(b)))
    const result = onBigints(BigInt(a), BigInt(b))
    return Number.isFinite(Number(result)) ? result : null
  }
}

export const add = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
)
const subtract = arithmetic(
  (a, b) => a - b,
  (a, b) => a - b,
)

const shiftDate = (date: Date, count: number) => addToDate(date, count, isDay(date) ? 'day' : 'second')

function plus(a: Value, b: Value): Value {
  if (a instanceof Date) return shiftDate(a, asInteger(b))
  return b instanceof Date ? shiftDate(b, asInteger(a)) : add(a, b)
}

function minus(a: Value, b: Value): Value {
  if (!(a instanceof Date || b instanceof Date)) return subtract(a, b)
  const from = asDate(a)
  if (typeof b === 'number') return shiftDate(from, -asInteger(b))
  const to = asDate(b)
  return (from.getTime() - to.getTime()) / (isDay(from) && isDay(to) ? DAY : 1000)
}

/** A fraction's tie goes to the even neighbour. A whole number's goes away from zero. */
function nearest(scaled: number, original: number): number {
  const rounded = Math.sign(scaled) * Math.round(Math.abs(scaled))
  return Math.abs(scaled % 1) === 0.5 && !Number.isInteger(original) ? 2 * Math.round(scaled / 2) : rounded
}

const rounding = (toWhole: (scaled: number, original: number) => number): ScalarFunction => ({
  arity: [1, 2],
  run(value, places = 0) {
    const digits = asInteger(places)
    if (isWhole(value) && digits >= 0) return value
    const number = asNumber(value)
    const scale = 10 ** Math.min(Math.abs(digits), 308)
    if (digits < 0) return finite(toWhole(number / scale, number) * scale)
    return finite(toWhole(number * scale, number) / scale) ?? number
  },
})

const real = (run: (number: number) => number) => unary((value) => finite(run(asNumber(value))))

export const NUMBER_FUNCTIONS: Functions<ScalarFunction> = {
  plus: binary(plus),
  minus: binary(minus),
  multiply: binary(
    arithmetic(
      (a, b) => a * b,
      (a, b) => a * b,
    ),
  ),
  divide: binary((a, b) => finite(asNumber(a) / asNumber(b))),
  intDiv: binary(
    arithmetic(
      (a, b) => Math.trunc(a / b),
      (a, b) => (b ? a / b : null),
    ),
  ),
  modulo: binary(
    arithmetic(
      (a, b) => a % b,
      (a, b) => (b ? a % b : null),
    ),
  ),
  negate: unary((value) => subtract(0, value)),
  abs: unary((value) => (asNumber(value) < 0 ? subtract(0, value) : add(0, value))),
  round: rounding(nearest),
  roundBankers: rounding((scaled) => nearest(scaled, 0.5)),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  trunc: rounding(Math.trunc),
  sign: real(Math.sign),
  sqrt: real(Math.sqrt),
  cbrt: real(Math.cbrt),
  exp: real(Math.exp),
  log: real(Math.log),
  log2: real(Math.log2),
  log10: real(Math.log10),
  sin: real(Math.sin),
  cos: real(Math.cos),
  tan: real(Math.tan),
  asin: real(Math.asin),
  acos: real(Math.acos),
  atan: real(Math.atan),
  pow: binary((a, b) => finite(asNumber(a) ** asNumber(b))),
  pi: { arity: [0, 0], run: () => Math.PI },
}
