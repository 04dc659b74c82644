// biome-ignore-all lint/a11y/useSemanticElements: rows are placed absolutely, which a table does not allow
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps focus, and names its active cell
import { ArrowDown, ArrowUp } from 'lucide-react'
import { drag } from '../ui/drag.ts'
import type { DrawnColumns } from './use-drawn-columns.ts'

export interface Sort {
  field: string
  direction: 'asc' | 'desc'
}

export interface SelectAll {
  /** How many rows are selected now. */
  selected: number
  onToggle(): void
}

interface Props {
  drawn: DrawnColumns
  gutter: number
  count: number
  selectAll?: SelectAll
  sort?: Sort
  onSort?(sort: Sort | undefined): void
  onResize(name: string, width: number): void
}

const nextSort = (field: string, direction?: Sort['direction']): Sort | undefined =>
  direction === 'desc' ? undefined : { field, direction: direction ? 'desc' : 'asc' }

function SelectAllBox({ selected, count, onToggle }: SelectAll & { count: number }) {
  return (
    <input
      type="checkbox"
      aria-label="Select all rows"
      checked={selected > 0}
      ref={(box) => {
        if (box) box.indeterminate = selected > 0 && selected < count
      }}
      onChange={onToggle}
    />
  )
}

export function GridHeader({ drawn, gutter, count, selectAll, sort, onSort, onResize }: Props) {
  return (
    <div role="row" aria-rowindex={1} className="grid-row grid-head">
      <div role="columnheader" className="grid-cell grid-gutter" style={{ width: gutter, marginRight: drawn.skipped }}>
        <span className="visually-hidden">Row</span>
        {selectAll && <SelectAllBox {...selectAll} count={count} />}
      </div>
      {drawn.columns.map(({ name, kind, width }, offset) => {
        const direction = sort?.field === name ? sort.direction : undefined
        const title = (
          <>
            <span className="truncate">{name}</span>
            {direction ? (
              direction === 'asc' ? (
                <ArrowUp />
              ) : (
                <ArrowDown />
              )
            ) : (
              kind !== 'null' && <small aria-hidden="true">{kind}</small>
            )}
          </>
        )
        return (
          <div
            key={name}
            role="columnheader"
            className="grid-cell"
            aria-colindex={drawn.first + offset + 2}
            aria-sort={direction && `${direction}ending`}
            style={{ width }}
          >
            {onSort ? (
              <button
                type="button"
                className="grid-title"
                title="Sort"
                onClick={() => onSort(nextSort(name, direction))}
              >
                {title}
              </button>
            ) : (
              <div className="grid-title">{title}</div>
            )}
            <div
              className="grid-resize"
              onPointerDown={(event) => drag(event, (dx) => onResize(name, Math.max(56, width + dx)))}
            />
          </div>
        )
      })}
    </div>
  )
}
