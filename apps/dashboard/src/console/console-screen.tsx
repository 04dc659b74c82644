import { Bookmark, Braces, GitCommitHorizontal, History, Lightbulb, ListTree, Play, Square } from 'lucide-react'
import { useEffect, useEffectEvent, useMemo, useRef, useState } from 'react'
import { CodeEditor } from '../editor/code-editor.tsx'
import type { EditorHandle } from '../editor/monaco-editor.tsx'
import { EXAMPLE_QUERIES } from '../sample/example-queries.ts'
import { holdsSample } from '../sample/load-sample.ts'
import { useSession } from '../shell/session.ts'
import { Button, IconButton } from '../ui/button.tsx'
import { TextField } from '../ui/field.tsx'
import { FormDialog } from '../ui/form-dialog.tsx'
import { Screen } from '../ui/layout.tsx'
import { Menu } from '../ui/menu.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { Tabs } from '../ui/tabs.tsx'
import { ConsoleWelcome } from './console-welcome.tsx'
import { OutcomeView } from './outcome-view.tsx'
import { ParametersBar } from './parameters-bar.tsx'
import { QueryLibrary } from './query-library.tsx'
import { type Query, queryLog, type Shelf } from './query-log.ts'
import { Splitter } from './splitter.tsx'
import { SyntaxHint } from './syntax-hint.tsx'
import { TransactionBar } from './transaction-bar.tsx'
import { useCatalog } from './use-catalog.ts'
import { useRunner } from './use-runner.ts'

const PLACEHOLDERS = { sql: 'SELECT * FROM …', bucket: 'get * from …;' }

export function ConsoleScreen({ request }: { request: Query | undefined }) {
  const { db, collections, runInConsole } = useSession()
  const { show, attempt } = useOverlays()
  const runner = useRunner(db)
  const catalog = useCatalog()
  const log = useMemo(() => queryLog(db), [db])
  const editor = useRef<EditorHandle>(null)
  const [language, setLanguage] = useState<Query['language']>('sql')
  const [drafts, setDrafts] = useState<Record<Query['language'], Query>>({
    sql: { language: 'sql', text: '' },
    bucket: { language: 'bucket', text: '' },
  })
  const [files, setFiles] = useState<Record<string, Blob>>({})
  const [shelf, setShelf] = useState<Shelf>()
  const [height, setHeight] = useState(200)

  const draft = drafts[language]
  const blank = draft.text.trim() === ''
  const edit = (change: Partial<Query>) => setDrafts((all) => ({ ...all, [language]: { ...all[language], ...change } }))
  const chosen = () => ({ ...draft, text: editor.current?.selection() ?? draft.text })

  function load({ language, text, parameters }: Query) {
    setLanguage(language)
    setDrafts((all) => ({ ...all, [language]: { language, text, parameters } }))
  }

  function run(query: Query) {
    if (query.text.trim() === '') return
    runner.run(query, files)
    attempt(() => log.remember({ ...query, text: query.text.trim() }))
  }

  const serve = useEffectEvent((query: Query) => {
    load(query)
    run(query)
  })
  useEffect(() => request && serve(request), [request])

  const save = () =>
    show(
      <FormDialog
        title="Save the query"
        action="Save"
        onSubmit={(values) => log.saved.add({ ...draft, name: values.text('name') }).then(() => setShelf('saved'))}
      >
        <TextField name="name" label="Name" required />
      </FormDialog>,
    )

  const examples = Object.entries(EXAMPLE_QUERIES).map(([label, query]) => ({
    label,
    onSelect: () => runInConsole(query),
  }))
  const hasParameters = draft.parameters !== undefined
  const actions = (
    <div className="cluster console-actions">
      {holdsSample(collections) && <Menu label="Examples" icon={Lightbulb} items={examples} />}
      <div className="cluster tight">
        <IconButton
          icon={Braces}
          label="Parameters"
          aria-pressed={hasParameters}
          onClick={() => edit({ parameters: hasParameters ? undefined : '' })}
        />
        <IconButton
          icon={GitCommitHorizontal}
          label="Begin a transaction"
          disabled={!!runner.expiry}
          onClick={() => attempt(() => runner.control('begin!'))}
        />
        <IconButton icon={Bookmark} label="Save the query" disabled={blank} onClick={save} />
        <IconButton
          icon={History}
          label="History and saved queries"
          aria-pressed={!!shelf}
          onClick={() => setShelf(shelf ? undefined : 'history')}
        />
      </div>
      <Button icon={ListTree} disabled={blank} onClick={() => runner.explain(chosen())}>
        Explain
      </Button>
      {runner.running ? (
        <Button className="run" icon={Square} onClick={runner.cancel}>
          Cancel
        </Button>
      ) : (
        <Button
          className="run"
          variant="primary"
          icon={Play}
          title="Runs the selection, or else all the text"
          aria-label="Run"
          aria-keyshortcuts="Control+Enter"
          disabled={blank}
          onClick={() => run(chosen())}
        >
          Run <kbd>Ctrl ↵</kbd>
        </Button>
      )}
    </div>
  )

  return (
    <Screen
      title="Console"
      actions={actions}
      tabs={<Tabs label="Language" tabs={{ sql: 'SQL', bucket: 'Bucket' }} value={language} onChange={setLanguage} />}
    >
      {runner.expiry && <TransactionBar runner={runner} expiry={runner.expiry} />}
      <div className="split">
        <div className="screen">
          <div className="console-editor" style={{ height }}>
            <CodeEditor
              key={language}
              ref={editor}
              label="Query"
              language={language}
              placeholder={PLACEHOLDERS[language]}
              catalog={catalog}
              value={draft.text}
              onChange={(text) => edit({ text })}
              onSubmit={() => run(chosen())}
            />
            <SyntaxHint query={draft} />
          </div>
          <Splitter height={height} onChange={setHeight} />
          {hasParameters && (
            <ParametersBar
              query={draft}
              files={files}
              onFiles={setFiles}
              onChange={(parameters) => edit({ parameters })}
              onSubmit={() => run(chosen())}
            />
          )}
          {runner.outcome ? <OutcomeView outcome={runner.outcome} /> : <ConsoleWelcome language={language} />}
        </div>
        {shelf && <QueryLibrary log={log} shelf={shelf} onShelf={setShelf} onPick={load} />}
      </div>
    </Screen>
  )
}
