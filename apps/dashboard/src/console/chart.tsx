import { ChartColumn } from 'lucide-react'
import { useState } from 'react'
import { describeColumns } from '../grid/columns.ts'
import { Select } from '../ui/field.tsx'
import { EmptyState } from '../ui/layout.tsx'
import { fieldOf, type Row } from '../values/value-kind.ts'
import { valueText } from '../values/value-text.ts'
import { Plot } from './plot.tsx'

const MOST_POINTS = 500

export function Chart({ rows, names }: { rows: readonly Row[]; names: readonly string[] }) {
  const columns = describeColumns(names, rows)
  const numeric = columns.filter(({ kind }) => kind === 'number' || kind === 'bigint').map(({ name }) => name)
  const [x, setX] = useState(names.find((name) => !numeric.includes(name)) ?? names[0]!)
  const [y, setY] = useState(numeric.find((name) => name !== x) ?? numeric[0])
  const [shape, setShape] = useState(/^\d{4}-\d\d/.test(valueText(fieldOf(rows[0]!, x))) ? 'line' : 'bar')

  if (y === undefined) {
    return (
      <EmptyState icon={ChartColumn} title="Nothing to draw">
        A chart needs a column of numbers, such as a count or a sum.
      </EmptyState>
    )
  }

  const points = rows.slice(0, MOST_POINTS).map((row) => ({
    label: valueText(fieldOf(row, x)).replace('T00:00:00.000Z', ''),
    value: Number(fieldOf(row, y) ?? Number.NaN),
  }))
  return (
    <>
      <div className="cluster chart-options">
        <Select
          aria-label="Kind of chart"
          options={[
            ['bar', 'Bars'],
            ['line', 'Line'],
          ]}
          value={shape}
          onChange={({ target }) => setShape(target.value)}
        />
        of
        <Select aria-label="Values to draw" options={numeric} value={y} onChange={({ target }) => setY(target.value)} />
        by
        <Select aria-label="Labels" options={names} value={x} onChange={({ target }) => setX(target.value)} />
        {rows.length > MOST_POINTS && <span className="muted">The first {MOST_POINTS} rows</span>}
      </div>
      <Plot title={`${y} by ${x}`} points={points} line={shape === 'line'} />
    </>
  )
}
