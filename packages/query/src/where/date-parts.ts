import { expectInteger, expectObject, invalid, isFields } from '@coffer/protocol'

const RANGES = {
  $year: [0, 9999],
  $month: [1, 12],
  $day: [1, 31],
  $hour: [0, 23],
  $minute: [0, 59],
  $second: [0, 59],
  $millisecond: [0, 999],
  $microsecond: [0, 999_999],
  $nanosecond: [0, 999_999_999],
} as const

const DATE_PARTS = Object.keys(RANGES)

export const isDateParts = (value: unknown) => isFields(value) && DATE_PARTS.some((part) => Object.hasOwn(value, part))

/** The instant that `{ $year, $month, … }` names, to the millisecond. */
export function readDateParts(value: unknown, what: string): number {
  const parts = expectObject(value, what, DATE_PARTS)
  const part = (name: keyof typeof RANGES) => {
    const [min, max] = RANGES[name]
    return expectInteger(name === '$year' ? parts[name] : (parts[name] ?? min), `${what}.${name}`, min, max)
  }
  const date = new Date(0)
  date.setUTCFullYear(part('$year'), part('$month') - 1, part('$day'))
  if (date.getUTCDate() !== part('$day')) throw invalid(`${what} names a day that its month does not have`)
  const ms = part('$millisecond') + part('$microsecond') / 1e3 + part('$nanosecond') / 1e6
  return date.setUTCHours(part('$hour'), part('$minute'), part('$second'), Math.floor(ms))
}
