import { invalid } from '@coffer/protocol'
import { DAY, formatDate, QueryDate, startOfWeek, utcDay } from '../values/dates.ts'
import { asDate, asInteger, asText } from './arguments.ts'
import { addToDate, asUnit, startOf, UNITS, type Unit, unitNumber } from './calendar.ts'
import { binary, type Functions, type ScalarFunction, unary } from './definition.ts'

const ofDate = (run: (date: Date) => number | string | Date) => unary((value) => run(asDate(value)))

const capitalized = (unit: Unit) => unit[0]!.toUpperCase() + unit.slice(1)
const yearMonth = (date: Date) => date.getUTCFullYear() * 100 + date.getUTCMonth() + 1
const dayOfYear = (date: Date) => Math.floor((date.getTime() - utcDay(date.getUTCFullYear(), 0, 1)) / DAY) + 1
const thursdayOf = (date: Date) => new Date(startOfWeek(date.getTime(), 1) + 3 * DAY)
const isoWeek = (date: Date) => Math.ceil(dayOfYear(thursdayOf(date)) / 7)
const padded = (number: number, width = 2) => String(number).padStart(width, '0')
const named = (date: Date, options: Intl.DateTimeFormatOptions) =>
  date.toLocaleString('en-US', { ...options, timeZone: 'UTC' })

const SPECIFIERS: Record<string, (date: Date) => string | number> = {
  Y: (date) => date.getUTCFullYear(),
  y: (date) => padded(date.getUTCFullYear() % 100),
  m: (date) => padded(date.getUTCMonth() + 1),
  d: (date) => padded(date.getUTCDate()),
  e: (date) => String(date.getUTCDate()).padStart(2),
  j: (date) => padded(dayOfYear(date), 3),
  H: (date) => padded(date.getUTCHours()),
  I: (date) => padded(date.getUTCHours() % 12 || 12),
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  i: (date) => padded(date.getUTCMinutes()),
  S: (date) => padded(date.getUTCSeconds()),
  s: (date) => padded(date.getUTCSeconds()),
  F: (date) => formatDate(new QueryDate(date.getTime(), 'day')),
  T: (date) => date.toISOString().slice(-13, -5),
  R: (date) => date.toISOString().slice(-13, -8),
  Q: (date) => Math.floor(date.getUTCMonth() / 3) + 1,
  V: (date) => padded(isoWeek(date)),
  u: (date) => date.getUTCDay() || 7,
  w: (date) => date.getUTCDay(),
  M: (date) => named(date, { month: 'long' }),
  b: (date) => named(date, { month: 'short' }),
  W: (date) => named(date, { weekday: 'long' }),
  a: (date) => named(date, { weekday: 'short' }),
  '%': () => '%',
}

function format(date: Date, pattern: string): string {
  return pattern.replace(/%(.)/g, (_, letter: string) => {
    if (!SPECIFIERS[letter]) throw invalid(`formatDateTime does not know %${letter}`)
    return String(SPECIFIERS[letter](date))
  })
}

/** The whole units between two dates, where `dateDiff` counts the boundaries crossed. */
function age(unit: Unit, from: Date, to: Date): number {
  if (from > to) return 0 - age(unit, to, from)
  const crossed = unitNumber(to, unit) - unitNumber(from, unit)
  return addToDate(from, crossed, unit) > to ? crossed - 1 : crossed
}

const functionsOfUnit = (unit: Unit): [string, ScalarFunction][] => [
  [`toStartOf${capitalized(unit)}`, ofDate((date) => startOf(date, unit))],
  [`add${capitalized(unit)}s`, binary((date, count) => addToDate(asDate(date), asInteger(count), unit))],
  [`subtract${capitalized(unit)}s`, binary((date, count) => addToDate(asDate(date), -asInteger(count), unit))],
]

export const DATE_FUNCTIONS: Functions<ScalarFunction> = {
  ...Object.fromEntries(UNITS.flatMap(functionsOfUnit)),
  toYear: ofDate((date) => date.getUTCFullYear()),
  toQuarter: ofDate((date) => Math.floor(date.getUTCMonth() / 3) + 1),
  toMonth: ofDate((date) => date.getUTCMonth() + 1),
  toDayOfMonth: ofDate((date) => date.getUTCDate()),
  toDayOfYear: ofDate(dayOfYear),
  toHour: ofDate((date) => date.getUTCHours()),
  toMinute: ofDate((date) => date.getUTCMinutes()),
  toSecond: ofDate((date) => date.getUTCSeconds()),
  toISOWeek: ofDate(isoWeek),
  toISOYear: ofDate((date) => thursdayOf(date).getUTCFullYear()),
  toYYYYMM: ofDate(yearMonth),
  toYYYYMMDD: ofDate((date) => yearMonth(date) * 100 + date.getUTCDate()),
  toUnixTimestamp: ofDate((date) => Math.floor(date.getTime() / 1000)),
  toMonday: ofDate((date) => startOf(date, 'week')),
  toLastDayOfMonth: ofDate((date) => new QueryDate(utcDay(date.getUTCFullYear(), date.getUTCMonth() + 1, 0), 'day')),
  toDayOfWeek: {
    arity: [1, 2],
    run(date, mode = 0) {
      const day = asDate(date).getUTCDay()
      return [day || 7, (day + 6) % 7, day, day + 1][asInteger(mode) & 3]!
    },
  },
  toStartOfWeek: {
    arity: [1, 2],
    run: (date, mode = 0) => new QueryDate(startOfWeek(asDate(date).getTime(), asInteger(mode) & 1), 'day'),
  },
  toStartOfInterval: { arity: [3, 3], run: (date, size, unit) => startOf(asDate(date), asUnit(unit), asInteger(size)) },
  dateTrunc: binary((unit, date) => startOf(asDate(date), asUnit(unit))),
  dateAdd: { arity: [3, 3], run: (unit, count, date) => addToDate(asDate(date), asInteger(count), asUnit(unit)) },
  dateSub: { arity: [3, 3], run: (unit, count, date) => addToDate(asDate(date), -asInteger(count), asUnit(unit)) },
  dateDiff: {
    arity: [3, 3],
    run: (unit, from, to) => unitNumber(asDate(to), asUnit(unit)) - unitNumber(asDate(from), asUnit(unit)),
  },
  age: { arity: [3, 3], run: (unit, from, to) => age(asUnit(unit), asDate(from), asDate(to)) },
  formatDateTime: binary((date, pattern) => format(asDate(date), asText(pattern))),
}
