import { invalid, suggest, type Value } from '@coffer/protocol'
import { DAY, QueryDate, startOfWeek, utcDay } from '../values/dates.ts'
import { asText } from './arguments.ts'

const MS = { millisecond: 1, second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY }
const MONTHS = { month: 1, quarter: 3, year: 12 }

export type Unit = keyof typeof MS | keyof typeof MONTHS

export const UNITS = [...Object.keys(MS), ...Object.keys(MONTHS)] as Unit[]

const inMonths = (unit: Unit): unit is keyof typeof MONTHS => unit in MONTHS

const SHORT_NAMES = ['ms', 'ss|s', 'mi|n', 'hh|h', 'dd|d', 'wk|ww', 'mm|m', 'qq|q', 'yyyy|yy']

const BY_NAME = new Map(
  UNITS.flatMap((unit, i) => [unit, `${unit}s`, ...SHORT_NAMES[i]!.split('|')].map((name) => [name, unit] as const)),
)

/** The unit that a word names, in any case, in the plural or for short. */
export const unitNamed = (word: string): Unit | undefined => BY_NAME.get(word.toLowerCase())

export function asUnit(value: Value): Unit {
  const unit = unitNamed(asText(value))
  if (!unit) throw invalid(`A unit of time must be one of ${UNITS.join(', ')}.${suggest(asText(value), UNITS)}`)
  return unit
}

export const isDay = (date: Date): boolean => date instanceof QueryDate && date.precision === 'day'

/** Adding months keeps the day, or takes the month's last. */
export function addToDate(date: Date, count: number, unit: Unit): Date {
  const ms = inMonths(unit) ? addMonths(date, count * MONTHS[unit]) : date.getTime() + count * MS[unit]
  if (!(date instanceof QueryDate)) return new Date(new QueryDate(ms, 'millisecond'))
  const gainsTime = isDay(date) && !inMonths(unit) && MS[unit] < DAY
  return new QueryDate(
    ms,
    unit === 'millisecond' && date.precision !== 'instant' ? unit : gainsTime ? 'second' : date.precision,
  )
}

function addMonths(date: Date, count: number): number {
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()]
  const time = date.getTime() - utcDay(year, month, day)
  return Math.min(utcDay(year, month + count, day), utcDay(year, month + count + 1, 0)) + time
}

/** Numbers the units of all time, so that two dates share a number when they lie in the same one. Weeks start on Monday. */
export function unitNumber(date: Date, unit: Unit): number {
  if (inMonths(unit)) return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / MONTHS[unit])
  return Math.floor((unit === 'week' ? startOfWeek(date.getTime(), 1) : date.getTime()) / MS[unit])
}

/** A week or more starts on a day, and anything shorter at a time. */
export function startOf(date: Date, unit: Unit, size = 1): QueryDate {
  if (size < 1) throw invalid('An interval must be at least 1')
  const number = Math.floor(unitNumber(date, unit) / size) * size
  if (inMonths(unit)) return new QueryDate(utcDay(0, number * MONTHS[unit], 1), 'day')
  if (unit === 'week') return new QueryDate(number * MS.week + 4 * DAY, 'day')
  return new QueryDate(number * MS[unit], unit === 'millisecond' ? unit : 'second')
}
