const LONG_NUMBER = /[:,[]\s*-?(?:[\d.]{16}|[\d.]+e[-+]?\d{3})/i
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi

/** A whole number in full. Nothing for any other number, nor past 1,000 digits, where a bigint grows slow. */
export function exactInteger(digits: string): number | bigint | undefined {
  if (!/^-?\d{1,1000}$/.test(digits)) return undefined
  const value = Number(digits)
  return Number.isSafeInteger(value) ? value : BigInt(digits)
}

/**
 * Mends what `JSON.parse` made of a text with numbers that a double may not hold. `read` is given the digits of each
 * number, and gives what should stand in its place, or a plain number to leave it be.
 */
export function withLongNumbers<T>(parsed: T, json: string, read: (digits: string) => unknown): T {
  if (!LONG_NUMBER.test(json)) return parsed
  const tag = crypto.randomUUID()
  const kept: unknown[] = []
  const tagged = json.replace(STRING_OR_NUMBER, (token) => {
    const value = token[0] === '"' ? 0 : read(token)
    return typeof value === 'number' ? token : `"${tag}${kept.push(value) - 1}"`
  })
  if (kept.length === 0) return parsed
  return JSON.parse(tagged, (_, held) =>
    typeof held === 'string' && held.startsWith(tag) ? kept[Number(held.slice(tag.length))] : held,
  )
}
