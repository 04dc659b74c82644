import { LockKeyhole, SquareTerminal, Waypoints } from 'lucide-react'

const FEATURES = [
  {
    icon: LockKeyhole,
    title: 'Sealed at rest',
    text: 'Every record is encrypted before it is written. The disk shows no name, id or value.',
  },
  {
    icon: SquareTerminal,
    title: 'Query it properly',
    text: 'SQL with joins and windows, or the terse bucket language, with completion and charts.',
  },
  {
    icon: Waypoints,
    title: 'More than tables',
    text: 'Follow links between records, search their text, and find their nearest neighbours.',
  },
]

export function Features() {
  return (
    <div className="features">
      {FEATURES.map(({ icon: Icon, title, text }) => (
        <div key={title}>
          <Icon />
          <h2>{title}</h2>
          <p className="muted">{text}</p>
        </div>
      ))}
    </div>
  )
}
