import type { CollectionInfo } from 'cofferdb'
import { useState } from 'react'
import { isMetadata } from '../collections/fields-of.ts'
import { JsonBox } from '../editor/json-box.tsx'
import type { Column } from '../grid/columns.ts'
import { useSession } from '../shell/session.ts'
import { ConfirmDialog, FormDialog } from '../ui/form-dialog.tsx'
import { fromEditableJson, toEditableJson } from '../values/editable-json.ts'
import { plural } from '../values/format.ts'
import type { Row, ValueKind } from '../values/value-kind.ts'
import { editorSchema } from './editor-schema.ts'

function blank(kind: ValueKind): unknown {
  return {
    null: null,
    string: '',
    number: 0,
    bigint: 0n,
    boolean: false,
    date: new Date(),
    bytes: new Uint8Array(),
    array: [],
    object: {},
  }[kind]
}

export function NewRecordDialog({ collection, columns }: { collection: CollectionInfo; columns: readonly Column[] }) {
  const { db, go } = useSession()
  const [text, setText] = useState(() =>
    toEditableJson(
      Object.fromEntries(columns.filter(({ name }) => !isMetadata(name)).map(({ name, kind }) => [name, blank(kind)])),
    ),
  )
  async function create() {
    const { __id } = await db.records.create(collection.id, fromEditableJson(text, 'The record') as Row)
    go({ screen: 'collection', collection: collection.id, record: __id })
  }
  return (
    <FormDialog wide title={`New record in ${collection.id}`} action="Create" onSubmit={create}>
      <JsonBox label="New record" schema={editorSchema(collection)} value={text} onChange={setText} />
    </FormDialog>
  )
}

export function DeleteRecordsDialog({ ids, onDeleted }: { ids: string[]; onDeleted(): void }) {
  const { db } = useSession()
  return (
    <ConfirmDialog
      title={`Delete ${plural(ids.length, 'record')}?`}
      action="Delete"
      onConfirm={() => db.records.deleteById(ids).then(onDeleted)}
    >
      Links, vectors and attachments are erased too. This cannot be undone.
    </ConfirmDialog>
  )
}
