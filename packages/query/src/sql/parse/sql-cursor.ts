import { Cursor } from '../../text/cursor.ts'
import type { Dialect } from '../../text/tokenize.ts'
import { CLAUSE_WORDS, RESERVED } from '../keywords.ts'
import type { Parameter } from '../syntax-tree.ts'

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', 0: '\0' }

/** An escape that means nothing keeps its backslash, so that `\%` reaches LIKE. */
const SQL: Dialect = {
  comment: /--.*/y,
  hasBlockComments: true,
  unescape: (character) => ESCAPES[character] ?? ('\\\'"`'.includes(character) ? character : `\\${character}`),
}

/** Also notes what the current statement names. */
export class SqlCursor extends Cursor {
  tables: string[] = []
  parameters: Parameter[] = []
  /** A bare word on the value side is text, even a keyword. */
  readsStorePath = false

  constructor(text: string) {
    super(text, SQL)
  }

  get offset(): number {
    return this.peek().start
  }

  /** Takes a keyword that an error need not offer. */
  skip(key: string, second?: string, third?: string): boolean {
    if (!this.at(key, second, third)) return false
    this.next()
    if (second) this.next()
    if (third) this.next()
    return true
  }

  /** Whether a name comes next. `order` and `group` are names unless they begin their clause. */
  get atName(): boolean {
    const { type, key } = this.peek()
    return type === 'name' || (type === 'word' && !RESERVED.has(key) && this.peek(1).key !== 'by')
  }

  get atQuery(): boolean {
    return this.at('select') || (this.at('with') && this.peek(1).key !== '=')
  }

  /** A name, bare or in any quotes. */
  identifier(what = 'a name'): string {
    return (this.peek().type === 'string' ? this.next() : this.name(what)).text
  }

  alias(): string | undefined {
    if (this.skip('as')) return this.identifier('an alias')
    const { type, key, start } = this.peek()
    const isAlias = type === 'name' || (type === 'word' && !CLAUSE_WORDS.has(key)) || this.text[start] === '"'
    return isAlias ? this.next().text : undefined
  }

  inParentheses<T>(parse: () => T): T {
    this.expect('(')
    const result = parse()
    this.expect(')')
    return result
  }
}
