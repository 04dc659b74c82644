import { invalid } from '@coffer/protocol'

/** A whole number that may be too long for a double, where a value can stand. */
const LONG_INTEGER = /[:,[]\s*-?\d{16,}\s*[,\]}]/
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

/** JSON from outside. A whole number too long for a double becomes a bigint, and an error never quotes the text. */
export function parseJson(text: string, what: string): unknown {
  const json = text.replace(/^\uFEFF/, '')
  let value: unknown
  try {
    value = JSON.parse(json)
  } catch (error) {
    const position = /at position (\d+)/.exec(String(error))?.[1]
    throw invalid(`${what} is not valid JSON${position ? ` (at character ${Number(position) + 1})` : ''}`)
  }
  return LONG_INTEGER.test(json) ? withBigints(json) : value
}

function withBigints(json: string): unknown {
  const mark = crypto.randomUUID()
  const marked = json.replace(TOKENS, (token) =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  )
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  )
}
