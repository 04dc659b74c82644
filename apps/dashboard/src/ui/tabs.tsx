import { moveFocus } from './move-focus.ts'

interface Props<T extends string> {
  label: string
  /** Each tab's title, by its value. */
  tabs: Record<T, string>
  value: NoInfer<T>
  onChange(value: NoInfer<T>): void
}

export function Tabs<T extends string>({ label, tabs, value, onChange }: Props<T>) {
  return (
    <div
      className="tabs"
      role="tablist"
      aria-label={label}
      onKeyDown={(event) => moveFocus(event, 'ArrowLeft', 'ArrowRight')?.click()}
    >
      {(Object.keys(tabs) as T[]).map((tab) => (
        <button
          key={tab}
          type="button"
          role="tab"
          aria-selected={tab === value}
          tabIndex={tab === value ? 0 : -1}
          onClick={() => onChange(tab)}
        >
          {tabs[tab]}
        </button>
      ))}
    </div>
  )
}
