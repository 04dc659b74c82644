import { withoutMetadata } from '../collections/fields-of.ts'
import { CodeEditor } from '../editor/code-editor.tsx'
import { useSession } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { Facts } from '../ui/layout.tsx'
import { ErrorNotice, Notice } from '../ui/notice.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { useAction } from '../ui/use-action.ts'
import { fromEditableJson, toEditableJson } from '../values/editable-json.ts'
import { formatTime } from '../values/format.ts'
import type { Row } from '../values/value-kind.ts'
import { editorSchema } from './editor-schema.ts'
import type { RecordViewProps } from './record-view.ts'

/** An edited text, and the version of the record that it began from. */
export interface Draft {
  text: string
  version: number
}

interface Props extends RecordViewProps {
  draft: Draft | undefined
  setDraft(draft: Draft | undefined): void
}

export function RecordEditor({ record, collection, draft, setDraft }: Props) {
  const { db } = useSession()
  const { toast } = useOverlays()
  const { busy, error, run } = useAction()

  const stored = toEditableJson(withoutMetadata(record))
  const overtaken = draft && !busy && draft.version !== record.__version

  const edit = (text: string) =>
    setDraft(text === stored ? undefined : { text, version: draft?.version ?? record.__version })
  const save = () =>
    run(async () => {
      if (!draft) return
      const data = fromEditableJson(draft.text, 'The record') as Row
      await db.records.set({ target: record.__id, data, options: { ifVersion: record.__version } })
      setDraft(undefined)
      toast('Saved')
    })

  return (
    <>
      <CodeEditor
        label="Fields"
        language="json"
        schema={editorSchema(collection)}
        value={draft?.text ?? stored}
        onChange={edit}
        onSubmit={overtaken ? undefined : save}
      />
      <footer className="padded stack panel-footer">
        {overtaken && <Notice tone="warning">This record was changed elsewhere while you were editing it.</Notice>}
        <ErrorNotice error={error} />
        <Facts
          facts={{
            Id: <code>{record.__id}</code>,
            Created: formatTime(record.__created),
            Updated: `${formatTime(record.__updated)} · version ${record.__version}`,
            Owner: record.__ownerId && <code>{record.__ownerId}</code>,
            'External id': record.__externalId,
          }}
        />
        <div className="dialog-actions">
          <Button disabled={!draft} onClick={() => run(() => setDraft(undefined))}>
            Discard
          </Button>
          <Button variant={overtaken ? 'danger' : 'primary'} busy={busy} disabled={!draft} onClick={save}>
            {overtaken ? 'Overwrite' : 'Save'}
          </Button>
        </div>
      </footer>
    </>
  )
}
