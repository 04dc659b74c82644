import type { LucideIcon } from 'lucide-react'
import { Fragment, type ReactNode } from 'react'

interface Titled {
  title: string
  actions?: ReactNode
  children?: ReactNode
}

export function Screen({ title, tabs, actions, children }: Titled & { tabs?: ReactNode }) {
  return (
    <div className="screen">
      <header className="bar screen-header">
        <h1 className="truncate">{title}</h1>
        {tabs}
        {actions && <div className="cluster push">{actions}</div>}
      </header>
      {children}
    </div>
  )
}

/** A region that scrolls, which the keyboard can reach even when it holds only text. */
export function Scroll({
  label,
  className = '',
  children,
}: {
  label: string
  className?: string
  children: ReactNode
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: WCAG asks that a scrolling region can take focus
    <section className={`scroll ${className}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  )
}

export function Page({ children }: { children: ReactNode }) {
  return (
    <Scroll label="Content">
      <div className="page">{children}</div>
    </Scroll>
  )
}

export function Section({ title, about, actions, children }: Titled & { about?: ReactNode }) {
  return (
    <section className="stack">
      <header className="section-header">
        <div className="titles">
          <h2>{title}</h2>
          {about && <p className="muted">{about}</p>}
        </div>
        {actions && <div className="cluster">{actions}</div>}
      </header>
      {children}
    </section>
  )
}

export function Setting({ title, actions, children }: Titled) {
  return (
    <div className="setting">
      <div className="titles">
        <h3 className="truncate">{title}</h3>
        <p className="muted">{children}</p>
      </div>
      <div className="cluster">{actions}</div>
    </div>
  )
}

export function EmptyState({ icon: Icon, title, actions, children }: Titled & { icon: LucideIcon }) {
  return (
    <div className="empty">
      <Icon />
      <h2>{title}</h2>
      <p>{children}</p>
      {actions && <div className="cluster">{actions}</div>}
    </div>
  )
}

/** Names and values. One whose value is `undefined` is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  )
}

export function Stats({ stats }: { stats: Record<string, ReactNode> }) {
  return (
    <dl className="stats">
      {Object.entries(stats).map(([name, value]) => (
        <div key={name} className="card">
          <dt className="muted">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}
