import { drag } from '../ui/drag.ts'

const LEAST = 72
const MOST = 800
const STEPS = new Map([
  ['ArrowUp', -20],
  ['ArrowDown', 20],
])

export function Splitter({ height, onChange }: { height: number; onChange(height: number): void }) {
  const resize = (by: number) => onChange(Math.max(LEAST, Math.min(MOST, height + by)))
  return (
    <hr
      className="splitter"
      tabIndex={0}
      aria-label="Height of the editor"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={height}
      onPointerDown={(event) => drag(event, (_dx, dy) => resize(dy))}
      onKeyDown={({ key }) => resize(STEPS.get(key) ?? 0)}
    />
  )
}
