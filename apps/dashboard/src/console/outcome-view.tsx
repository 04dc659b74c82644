import { CircleCheck, Download, SearchX } from 'lucide-react'
import { useState } from 'react'
import { RowsGrid } from '../grid/rows-grid.tsx'
import { Button } from '../ui/button.tsx'
import { download } from '../ui/download.ts'
import { EmptyState, Scroll } from '../ui/layout.tsx'
import { Menu } from '../ui/menu.tsx'
import { Badge, ErrorNotice, Warnings } from '../ui/notice.tsx'
import { Tabs } from '../ui/tabs.tsx'
import { formatCount, formatDuration, plural } from '../values/format.ts'
import { JsonView } from '../values/json-view.tsx'
import { Chart } from './chart.tsx'
import { EXPORT_FORMATS, exportRows } from './export-rows.ts'
import { PlanView } from './plan-view.tsx'
import type { Outcome } from './use-runner.ts'

const VIEWS = { table: 'Table', json: 'JSON', chart: 'Chart' }
const JSON_ROWS = 1000

type View = keyof typeof VIEWS
type Result = Extract<Outcome, { result: unknown }>['result']

function ResultBody({ result: { data, meta }, view }: { result: Result; view: View }) {
  if (data.length === 0) {
    return meta.columns.length > 0 ? (
      <EmptyState icon={SearchX} title="No rows">
        The query ran, and nothing matched.
      </EmptyState>
    ) : (
      <EmptyState icon={CircleCheck} title="Done">
        {plural(meta.changed, 'record')} changed.
      </EmptyState>
    )
  }
  const shape = meta.columns.join()
  if (view === 'table') return <RowsGrid key={shape} label="Results" rows={data} names={meta.columns} />
  if (view === 'chart') return <Chart key={shape} rows={data} names={meta.columns} />
  return (
    <Scroll label="Results as JSON" className="padded stack">
      {data.length > JSON_ROWS && (
        <p className="muted">The first {formatCount(JSON_ROWS)} rows. An export has all of them.</p>
      )}
      <JsonView value={data.slice(0, JSON_ROWS)} />
    </Scroll>
  )
}

export function OutcomeView({ outcome }: { outcome: Outcome }) {
  const [view, setView] = useState<View>('table')
  if ('plan' in outcome) return <PlanView plan={outcome.plan} />
  if ('error' in outcome) {
    return (
      <div className="padded">
        <ErrorNotice error={outcome.error} />
      </div>
    )
  }

  const { data, meta, files = {} } = outcome.result
  const exports = EXPORT_FORMATS.map((format) => ({
    label: format.toUpperCase(),
    onSelect: () => download(new Blob([exportRows(data, meta.columns, format)]), `results.${format}`),
  }))
  return (
    <>
      <div className="bar">
        <Tabs label="Show results as" tabs={VIEWS} value={view} onChange={setView} />
        <output className="muted push">
          {plural(meta.rows, 'row')}
          {meta.changed > 0 && ` · ${formatCount(meta.changed)} changed`} · {formatDuration(outcome.ms)}
        </output>
        {meta.has_more && <Badge tone="warning">More rows were left out</Badge>}
        {Object.entries(files).map(([name, text]) => (
          <Button key={name} icon={Download} onClick={() => download(new Blob([text]), name)}>
            {name}
          </Button>
        ))}
        {data.length > 0 && <Menu label="Export" icon={Download} items={exports} />}
      </div>
      {meta.warnings.length > 0 && (
        <div className="padded">
          <Warnings warnings={meta.warnings} />
        </div>
      )}
      <ResultBody result={outcome.result} view={view} />
    </>
  )
}
