import { Badge } from '../ui/notice.tsx'
import { plural } from '../values/format.ts'
import { useSync } from './sync-provider.tsx'

const TONES = { synced: 'good', syncing: undefined, stopped: undefined, offline: 'warning', error: 'bad' } as const

export function SyncBadge() {
  const { status } = useSync()
  if (!status) return null
  return (
    <span className="push">
      {' '}
      {status.state === 'synced' && status.conflicts > 0 ? (
        <Badge tone="warning">{plural(status.conflicts, 'conflict')}</Badge>
      ) : (
        <Badge tone={TONES[status.state]}>{status.state}</Badge>
      )}
    </span>
  )
}
