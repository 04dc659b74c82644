import type { AuditEntry, AuditFilter } from 'cofferdb'
import { ScrollText } from 'lucide-react'
import { useState } from 'react'
import { useRead } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { Dialog } from '../ui/dialog.tsx'
import { TextField } from '../ui/field.tsx'
import { type FormValues, submitting } from '../ui/form-values.ts'
import { EmptyState, Section } from '../ui/layout.tsx'
import { ListTable } from '../ui/list-table.tsx'
import { Badge } from '../ui/notice.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { PAGE_SIZE, Pager } from '../ui/pager.tsx'
import { formatTime, plural } from '../values/format.ts'
import { JsonView } from '../values/json-view.tsx'

const FILTERS = { operation: 'Operation', actor: 'Actor', collection: 'Collection', id: 'Id' }
const MOST_IDS = 100

const subjectOf = ({ ids, kind, collection }: AuditEntry) =>
  [kind && plural(ids.length, kind), collection].filter(Boolean).join(' in ')

export function AuditEntries() {
  const { show } = useOverlays()
  const [filter, setFilter] = useState<AuditFilter>({})
  const { data, error } = useRead((read) => read.audit.list({ ...filter, order: 'desc', limit: PAGE_SIZE }), [filter])
  const apply = (values: FormValues) =>
    setFilter(Object.fromEntries(Object.keys(FILTERS).map((name) => [name, values.optional(name)])))

  const inspect = (entry: AuditEntry) =>
    show(
      <Dialog wide title={`Entry ${entry.sequence}`}>
        {entry.ids.length > MOST_IDS && (
          <p className="muted">
            The first {MOST_IDS} of its {plural(entry.ids.length, 'id')}.
          </p>
        )}
        <JsonView value={{ ...entry, ids: entry.ids.slice(0, MOST_IDS) }} />
      </Dialog>,
    )

  return (
    <Section
      title="Entries"
      about="Who did what, newest first. Each entry is chained to the one before, and holds no field’s value."
    >
      <form className="inline-form" onSubmit={submitting(apply)}>
        {Object.entries(FILTERS).map(([name, label]) => (
          <TextField key={name} name={name} label={label} placeholder="Any" />
        ))}
        <Button type="submit">Filter</Button>
      </form>
      <ListTable
        label="Audit entries"
        rows={data?.data}
        error={error}
        rowKey={({ sequence }, position) => `${sequence}/${position}`}
        columns={{
          Entry: (entry) => (
            <button type="button" className="link" onClick={() => inspect(entry)}>
              #{entry.sequence}
            </button>
          ),
          Time: ({ time }) => formatTime(time),
          Operation: ({ operation }) => (
            <Badge tone={/delete|forget|failed/.test(operation) ? 'bad' : undefined}>{operation}</Badge>
          ),
          Subject: subjectOf,
          Actor: ({ actor }) => actor,
        }}
        empty={<EmptyState icon={ScrollText} title="No entries match" />}
      />
      <Pager offset={filter.skip ?? 0} total={data?.total ?? 0} onChange={(skip) => setFilter({ ...filter, skip })} />
    </Section>
  )
}
