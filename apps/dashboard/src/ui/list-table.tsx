import type { ReactNode } from 'react'
import { ErrorNotice } from './notice.tsx'

interface Props<T> {
  label: string
  /** `undefined` while they load. */
  rows: readonly T[] | undefined
  error?: unknown
  rowKey(row: T, index: number): string | number
  /** What each column shows, by its title. */
  columns: Record<string, (row: T) => ReactNode>
  actions?(row: T): ReactNode
  empty?: ReactNode
}

/** A plain table for short lists. Long ones go in `DataGrid`. On a phone, a row of many cells wraps. */
export function ListTable<T>({ label, rows, error, rowKey, columns, actions, empty }: Props<T>) {
  if (error) return <ErrorNotice error={error} />
  if (!rows) return null
  if (rows.length === 0) return empty && <div className="card">{empty}</div>
  const cells = Object.entries(columns)
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways when it does not fit
    <div className="card list-table" data-stacks={cells.length > 2} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {cells.map(([title]) => (
              <th key={title}>{title}</th>
            ))}
            {actions && (
              <th>
                <span className="visually-hidden">Actions</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={rowKey(row, index)}>
              {cells.map(([title, cell]) => (
                <td key={title} data-title={title}>
                  {cell(row)}
                </td>
              ))}
              {actions && <td className="actions">{actions(row)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
