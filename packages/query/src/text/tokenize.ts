import { CofferError, LIMITS } from '@coffer/protocol'
import { errorAt } from './error-at.ts'

export interface Token {
  /** A `name` is in backticks, and a `string` in either quote. */
  readonly type: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'end'
  /** As written, but without quotes and escapes. */
  readonly text: string
  /** What keywords and symbols are matched against: a word in lower case, a symbol, or else nothing. */
  readonly key: string
  readonly start: number
  readonly end: number
}

export interface Dialect {
  /** Matches one comment. Must be sticky. */
  readonly comment: RegExp
  /** Whether it also has comments that span lines, as C does. */
  readonly hasBlockComments?: boolean
  /** What a backslash and this character stand for inside quotes. */
  unescape(character: string): string
}

const SPACE = /\s+/y
const WORD = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*/uy
const NUMBER = /(?:0x[\da-f]+|(?:\d[\d_]*(?:\.(?![\p{L}_`:])\d*)?|\.\d+)(?:e[+-]?\d+)?)(?![\p{L}\p{N}_])/iuy
const SYMBOL = /<=>|<=|>=|<>|!=|==|->|::|\|\||./suy

/** Never fails on a character that the language has no use for: the parser then says what it expected. */
export function tokenize(text: string, dialect: Dialect): Token[] {
  if (
    text.length * 3 > LIMITS.queryBytes &&
    new TextEncoder().encode(text.slice(0, LIMITS.queryBytes + 1)).length > LIMITS.queryBytes
  )
    throw new CofferError('LIMIT_EXCEEDED', 'A query may have at most 1 MB of text', { limit: LIMITS.queryBytes })
  const tokens: Token[] = []
  let start = 0
  const match = (pattern: RegExp) => {
    pattern.lastIndex = start
    return pattern.exec(text)?.[0]
  }
  const plain = (type: Token['type'], found: string | undefined): Token | undefined =>
    found === undefined
      ? undefined
      : { type, text: found, key: type === 'number' ? '' : found.toLowerCase(), start, end: start + found.length }

  while (start < text.length) {
    const skipped = match(SPACE) ?? match(dialect.comment) ?? (dialect.hasBlockComments && blockCommentAt(text, start))
    if (skipped) {
      start += skipped.length
      continue
    }
    const token = '\'"`'.includes(text[start]!)
      ? readQuoted(text, start, dialect)
      : (plain('number', match(NUMBER)) ?? plain('word', match(WORD)) ?? plain('symbol', match(SYMBOL))!)
    tokens.push(token)
    start = token.end
  }
  tokens.push({ type: 'end', text: '', key: '', start, end: start })
  return tokens
}

function blockCommentAt(text: string, start: number): string | undefined {
  if (!text.startsWith('/*', start)) return undefined
  const end = text.indexOf('*/', start + 2)
  if (end < 0) throw errorAt(text, start, 'expected a closing */ for the comment that opens here')
  return text.slice(start, end + 2)
}

/** A doubled quote stands for itself. */
function readQuoted(text: string, start: number, dialect: Dialect): Token {
  const quote = text[start]!
  let value = ''
  for (let i = start + 1; i < text.length; i++) {
    const character = text[i]!
    if (character === '\\' && i + 1 < text.length) value += dialect.unescape(text[++i]!)
    else if (character !== quote) value += character
    else if (text[i + 1] === quote) value += text[++i]
    else return { type: quote === '`' ? 'name' : 'string', text: value, key: '', start, end: i + 1 }
  }
  throw errorAt(text, start, `expected a closing ${quote} for the quote that opens here`)
}
