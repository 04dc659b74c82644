import type { Progress } from 'cofferdb'

export function ProgressBar({ progress }: { progress: Progress | undefined }) {
  if (!progress) return null
  const { phase, done, total } = progress
  return (
    <div className="field">
      <progress aria-label="Progress" value={total ? done : undefined} max={total} />
      <small>
        {phase.charAt(0).toUpperCase() + phase.slice(1)}… {total ? `${Math.floor((100 * done) / total)}%` : ''}
      </small>
    </div>
  )
}
