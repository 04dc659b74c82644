import type { SyncConflict, SyncLink } from 'cofferdb/sync'
import { useEffect, useState } from 'react'

const asText = (lost: unknown) => (typeof lost === 'object' ? Object.values(lost ?? {}).join('\n') : String(lost ?? ''))

/** When two devices edit the same text, the later edit wins. The other is kept until it is dismissed. */
export function Conflicts({ link, count }: { link: SyncLink; count: number }) {
  const [conflicts, setConflicts] = useState<SyncConflict[]>([])
  useEffect(() => {
    if (count === 0) setConflicts([])
    else link.conflicts().then(({ data }) => setConflicts(data))
  }, [link, count])

  return conflicts.map(({ id, lost }) => (
    <div key={id}>
      <p>This was replaced by a change made on another device:</p>
      <blockquote>{asText(lost)}</blockquote>
      <button type="button" onClick={() => link.dismiss(id)}>
        Dismiss
      </button>
    </div>
  ))
}
