import { invalid } from './coffer-error.ts'

export const isoOf = (time: number) => new Date(time).toISOString()

export const timesOf = (row: { created: number; updated: number }) => ({
  createdAt: isoOf(row.created),
  updatedAt: isoOf(row.updated),
})

/** Epoch milliseconds from those, a Date or ISO 8601 text. Text with no zone is UTC. */
export function expectInstant(value: unknown, what: string): number {
  const time = new Date(typeof value === 'string' ? parseIso(value) : isTime(value) ? value : Number.NaN).getTime()
  if (Number.isNaN(time))
    throw invalid(`${what} must be a Date, or a time such as 2030-12-31T23:59:59Z`, { path: what })
  return time
}

const isTime = (value: unknown) => typeof value === 'number' || value instanceof Date

function parseIso(text: string): number {
  const [, day, time, zone] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[+-]\d\d:?\d\d)?)?$/.exec(text) ?? []
  // `Date.parse` would take 30 February for a day in March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(8))) return Number.NaN
  return Date.parse(`${day}T${time ?? '00:00'}${zone ?? 'Z'}`)
}
