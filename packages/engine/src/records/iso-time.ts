let lastMinute = Number.NaN
let minuteText = ''

/** `toISOString` costs more than the rest of a record, and rows that were written together share their minute. */
export function isoTime(ms: number): string {
  const minute = Math.floor(ms / 60_000)
  if (minute !== lastMinute) {
    minuteText = new Date(minute * 60_000).toISOString().slice(0, -7)
    lastMinute = minute
  }
  const rest = String(100_000 + ms - minute * 60_000)
  // `join` gives a flat string. One made of pieces would put all of `JSON.stringify` on its slow path.
  return [minuteText, rest.slice(1, 3), '.', rest.slice(3, 6), 'Z'].join('')
}
