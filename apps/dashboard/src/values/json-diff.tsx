import { diffLines } from 'diff'
import { toPlainJson } from './value-text.ts'

const lines = (value: unknown) => (value === undefined ? '' : `${toPlainJson(value, 2)}\n`)

export function JsonDiff({ before, after }: { before: unknown; after: unknown }) {
  return (
    <pre className="code-block diff">
      {diffLines(lines(before), lines(after)).map(({ added, removed, value }, position) => {
        const [Tag, sign, className] = added
          ? (['ins', '+', 'tone-good'] as const)
          : removed
            ? (['del', '-', 'tone-bad'] as const)
            : (['span', ' ', 'muted'] as const)
        return (
          <Tag key={position} className={className}>
            {value.trimEnd().replace(/^/gm, `${sign} `)}
          </Tag>
        )
      })}
    </pre>
  )
}
