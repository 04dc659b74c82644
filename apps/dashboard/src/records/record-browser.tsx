import type { CofferRecord, CollectionInfo } from 'cofferdb'
import { Download, ListFilter, LoaderCircle, Plus, SearchX, Table2, Trash2 } from 'lucide-react'
import { useState } from 'react'
import { hiddenFields, isMetadata } from '../collections/fields-of.ts'
import { EXPORT_FORMATS } from '../console/export-rows.ts'
import type { Column } from '../grid/columns.ts'
import { DataGrid } from '../grid/data-grid.tsx'
import type { Sort } from '../grid/grid-header.tsx'
import { useSession } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { download } from '../ui/download.ts'
import { EmptyState } from '../ui/layout.tsx'
import { Menu } from '../ui/menu.tsx'
import { ErrorNotice } from '../ui/notice.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { formatCount, plural } from '../values/format.ts'
import { parseTyped } from '../values/parse-typed.ts'
import { fieldOf, valueKind } from '../values/value-kind.ts'
import { matchingIds } from './matching-ids.ts'
import { DeleteRecordsDialog, NewRecordDialog } from './record-dialogs.tsx'
import { RecordPanel } from './record-panel.tsx'
import { useColumns } from './use-columns.ts'
import { useFilters } from './use-filters.tsx'
import { useRecordWindow } from './use-record-window.ts'

/** A cell is one line of text, so anything else is edited in the record's panel. */
function fitsInCell(record: CofferRecord, { name }: Column): boolean {
  const value = fieldOf(record, name)
  if (isMetadata(name) || ['array', 'object', 'bytes'].includes(valueKind(value))) return false
  return typeof value !== 'string' || !/[\r\n]/.test(value)
}

export function RecordBrowser({ collection }: { collection: CollectionInfo }) {
  const { db, route, go, visibility } = useSession()
  const { show, attempt } = useOverlays()
  const [sort, setSort] = useState<Sort>()

  const [columns, learnColumns] = useColumns(collection)
  const filters = useFilters(collection, columns)
  const query = { labels: [collection.id], where: filters.where, orderBy: sort && { [sort.field]: sort.direction } }
  const { key, records, total, error, busy, rowAt, onScrolled } = useRecordWindow(query)
  if (records) learnColumns(records)

  // A selection ends with its query, so that no record is deleted while a filter hides it.
  const [selection, setSelection] = useState({ key, ids: new Set<string>() })
  if (selection.key !== key) setSelection({ key, ids: new Set() })
  const selected = selection.ids
  const setSelected = (ids: Set<string>) => setSelection({ key, ids })

  const open = (record?: string) =>
    record !== route.record && go({ screen: 'collection', collection: collection.id, record })
  const create = () => show(<NewRecordDialog collection={collection} columns={columns} />)
  const toggle = ({ __id }: CofferRecord) =>
    setSelected(new Set(selected.has(__id) ? [...selected].filter((id) => id !== __id) : [...selected, __id]))
  const toggleAll = () =>
    attempt(async () => {
      const ids = new Set(selected.size > 0 ? [] : await matchingIds(db, { ...query, orderBy: undefined }))
      setSelection((last) => (last.key === key ? { key, ids } : last))
    })

  const editCell = (record: CofferRecord, { name, kind }: Column, text: string) =>
    attempt(async () => {
      const held = fieldOf(record, name)
      const data = { [name]: parseTyped(text, held == null ? kind : valueKind(held)) }
      await db.records.update({ target: record.__id, data, options: { ifVersion: record.__version } })
    }, 'Saved')

  const exports = EXPORT_FORMATS.map((format) => ({
    label: format.toUpperCase(),
    onSelect: () =>
      attempt(async () => download(await db.records.export(query, { format }), `${collection.id}.${format}`)),
  }))

  const hidden = hiddenFields(collection, visibility)
  const problem = filters.error ?? error
  return (
    <div className="split">
      <div className="screen">
        <div className="bar">
          {filters.searchBox}
          <Button variant="quiet" icon={ListFilter} onClick={filters.add}>
            Filter
          </Button>
          <Menu label="Export" icon={Download} items={exports} />
          <span className="push" />
          {selected.size > 0 ? (
            <Button
              icon={Trash2}
              onClick={() => show(<DeleteRecordsDialog ids={[...selected]} onDeleted={() => setSelected(new Set())} />)}
            >
              Delete {formatCount(selected.size)}
            </Button>
          ) : (
            <Button variant="primary" icon={Plus} onClick={create}>
              New record
            </Button>
          )}
        </div>
        {filters.rows}
        {problem ? (
          <div className="padded scroll">
            <ErrorNotice error={problem} />
          </div>
        ) : collection.count === 0 ? (
          <EmptyState icon={Table2} title="No records yet" actions={<Button onClick={create}>Add the first</Button>}>
            Write one as JSON, or drop a JSON or CSV file anywhere on this page.
          </EmptyState>
        ) : total === 0 ? (
          <EmptyState
            icon={SearchX}
            title="No records match"
            actions={<Button onClick={filters.clear}>Clear the filters</Button>}
          />
        ) : (
          <DataGrid
            label="Records"
            resetKey={key}
            columns={columns}
            count={total ?? collection.count}
            rowAt={rowAt}
            onScrolled={onScrolled}
            sort={sort}
            onSort={setSort}
            isOpen={({ __id }) => __id === route.record}
            onOpen={({ __id }) => open(__id)}
            isSelected={({ __id }) => selected.has(__id)}
            onToggle={toggle}
            selectAll={{ selected: selected.size, onToggle: toggleAll }}
            busy={busy}
            canEdit={fitsInCell}
            onEdit={editCell}
            onEscape={() => open(undefined)}
          />
        )}
        <footer className="bar status-bar">
          <output>
            {filters.where && `${formatCount(total ?? 0)} of `}
            {plural(collection.count, 'record')}
          </output>
          {busy && <LoaderCircle className="spin" aria-label="Loading" />}
          {hidden.length > 0 && <span>· Hidden by “Fields up to”: {hidden.join(', ')}</span>}
          <span className="push key-hints">Enter opens · F2 edits a cell · Space selects</span>
        </footer>
      </div>
      {route.record && <RecordPanel id={route.record} collection={collection} onClose={() => open(undefined)} />}
    </div>
  )
}
