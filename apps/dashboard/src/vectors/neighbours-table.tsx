import type { VectorSearchResult } from 'cofferdb'
import { RecordLink } from '../records/record-link.tsx'
import { recordTitle } from '../records/record-title.ts'
import { ListTable } from '../ui/list-table.tsx'
import { fieldOf, isRow } from '../values/value-kind.ts'
import { valueText } from '../values/value-text.ts'

const valueAt = (record: unknown, path: string) =>
  path.split('.').reduce((value, name) => (isRow(value) ? fieldOf(value, name) : undefined), record)

export function NeighboursTable({
  result,
  property,
  error,
}: {
  result?: VectorSearchResult
  property: string
  error?: unknown
}) {
  return (
    <ListTable
      label="Similar records"
      rows={result?.data}
      error={error}
      rowKey={({ __id }) => __id}
      columns={{
        Score: ({ __score }) => <code>{__score.toFixed(3)}</code>,
        Record: (record) => {
          const text = valueText(valueAt(record, property))
          return (
            <div className="two-lines">
              <RecordLink record={record} tab="similar" />
              {text !== recordTitle(record) && <p className="muted truncate">{text}</p>}
            </div>
          )
        },
      }}
      empty={<p className="padded muted">No other record has a vector in this index.</p>}
    />
  )
}
