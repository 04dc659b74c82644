import { useMemo } from 'react'
import { syntaxProblem } from '../editor/dialects.ts'
import { useDebounced } from '../ui/use-debounced.ts'
import type { Query } from './query-log.ts'

/** Spells out the error that the editor underlines, for those who cannot hover over it. */
export function SyntaxHint({ query }: { query: Query }) {
  const settled = useDebounced(query, 600)
  const problem = useMemo(() => syntaxProblem(settled.language, settled.text), [settled])
  return (
    <p className="syntax-hint truncate" aria-live="polite">
      {settled === query && problem?.message}
    </p>
  )
}
