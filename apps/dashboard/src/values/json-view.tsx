import type { ReactNode } from 'react'
import { toPlainJson } from './value-text.ts'

const TOKEN = /("(?:[^"\\]|\\.)*")(:)?|(true|false)|(null)|-?\d[\d.e+-]*/g
const MOST_COLOURED = 200_000

function colour(json: string): ReactNode[] {
  const parts: ReactNode[] = []
  let end = 0
  for (const match of json.matchAll(TOKEN)) {
    const [token, text, colon, boolean, nothing] = match
    if (colon) continue
    const kind = text ? 'string' : boolean ? 'boolean' : nothing ? 'null' : 'number'
    parts.push(
      json.slice(end, match.index),
      <span key={match.index} className={`token-${kind}`}>
        {token}
      </span>,
    )
    end = match.index + token.length
  }
  return [...parts, json.slice(end)]
}

export function JsonView({ value }: { value: unknown }) {
  const json = toPlainJson(value, 2)
  return <pre className="code-block">{json.length > MOST_COLOURED ? json : colour(json)}</pre>
}
