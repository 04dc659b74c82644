import { invalid } from '@coffer/protocol'

export const DAY = 86_400_000

/** An `instant` is to the millisecond too, and is spelt as a record's own times are. */
export type Precision = 'day' | 'second' | 'millisecond' | 'instant'

/** A date that a query worked out. It leaves the query as text, where a stored Date stays a Date. */
export class QueryDate extends Date {
  readonly precision: Precision

  constructor(ms: number, precision: Precision) {
    const unit = precision === 'day' ? DAY : precision === 'second' ? 1000 : 1
    super(Math.floor(ms / unit) * unit)
    if (Number.isNaN(this.getTime())) throw invalid('A date is out of range')
    this.precision = precision
  }
}

export function formatDate(date: Date): string {
  const iso = date.toISOString()
  const precision = date instanceof QueryDate ? date.precision : 'instant'
  if (precision === 'instant') return iso
  return iso.slice(0, { day: -14, second: -5, millisecond: -1 }[precision]).replace('T', ' ')
}

/** As `Date.UTC`, but the years 0 to 99 are themselves. */
export const utcDay = (year: number, month: number, day: number): number =>
  year >= 100 ? Date.UTC(year, month, day) : new Date(0).setUTCFullYear(year, month, day)

const ISO_8601 =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?))?|(\d\d)(\d\d)|-?W(\d\d)-?([1-7])|-(\d{3}))(?:[T ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i

/** ISO 8601 text as epoch milliseconds, in UTC unless it has an offset. Nothing for other text or an impossible date. */
export function parseInstant(text: string): number | undefined {
  const parts = ISO_8601.exec(text)
  if (!parts) return undefined
  const part = (index: number) => Number(parts[index] ?? 0)
  const day = parseDay(parts)
  const time = ((part(9) * 60 + part(10)) * 60 + part(11)) * 1000 + Number((parts[12] ?? '').padEnd(3, '0').slice(0, 3))
  if (day === undefined || time > DAY || part(10) > 59 || part(11) > 59 || part(14) > 23 || part(15) > 59)
    return undefined
  return day + time - (parts[13] === '-' ? -1 : 1) * (part(14) * 60 + part(15)) * 60_000
}

function parseDay(parts: RegExpExecArray): number | undefined {
  const year = Number(parts[1])
  const inYear = (ms: number) => ms >= utcDay(year, 0, 1) && ms < utcDay(year + 1, 0, 1)
  if (parts[6]) {
    const monday = startOfWeek(utcDay(year, 0, 4), 1) + (Number(parts[6]) - 1) * 7 * DAY
    return inYear(monday + 3 * DAY) ? monday + (Number(parts[7]) - 1) * DAY : undefined
  }
  if (parts[8]) {
    const ms = utcDay(year, 0, Number(parts[8]))
    return inYear(ms) ? ms : undefined
  }
  const month = Number(parts[2] ?? parts[4]) - 1
  const day = Number(parts[3] ?? parts[5] ?? 1)
  const ms = utcDay(year, month, day)
  return month >= 0 && month < 12 && day >= 1 && (day <= 28 || ms < utcDay(year, month + 1, 1)) ? ms : undefined
}

/** `firstDay` is 0 for Sunday and 1 for Monday. */
export function startOfWeek(ms: number, firstDay: number): number {
  const day = Math.floor(ms / DAY)
  return (day - ((((day + 4 - firstDay) % 7) + 7) % 7)) * DAY
}
