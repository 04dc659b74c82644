import type { ConfigChange } from 'cofferdb'
import { Badge } from '../ui/notice.tsx'
import { JsonDiff } from '../values/json-diff.tsx'

const TONES = { create: 'good', update: 'warning', delete: 'bad' } as const

export function ChangeList({ changes }: { changes: ConfigChange[] }) {
  return changes.map(({ kind, id, action, before, after }) => (
    <div key={`${kind}/${id}`} className="field">
      <h3 className="cluster">
        <Badge tone={TONES[action]}>{action}</Badge> {kind}{' '}
        {kind === 'collection' ? id : String((after ?? before)?.name ?? id)}
      </h3>
      <JsonDiff before={before} after={after} />
    </div>
  ))
}
