import type { ImportResult } from 'cofferdb'
import { FileUp } from 'lucide-react'
import { useState } from 'react'
import { useSession } from '../shell/session.ts'
import { FileButton } from '../ui/file-button.tsx'
import { EmptyState, Page, Screen } from '../ui/layout.tsx'
import { ListTable } from '../ui/list-table.tsx'
import { Notice, Warnings } from '../ui/notice.tsx'
import { formatCount, plural } from '../values/format.ts'
import { FileImport } from './file-import.tsx'

function Imported({ result }: { result: ImportResult }) {
  const { go } = useSession()
  return (
    <div className="stack">
      <Notice tone="good">Imported {plural(result.total, 'record')}.</Notice>
      <Warnings warnings={result.warnings} />
      <ListTable
        label="Imported collections"
        rows={result.collections}
        rowKey={({ label }) => label}
        columns={{
          Collection: ({ label }) => (
            <button type="button" className="link" onClick={() => go({ screen: 'collection', collection: label })}>
              {label}
            </button>
          ),
          Records: ({ total }) => formatCount(total),
        }}
      />
    </div>
  )
}

export function ImportScreen({ file, onFile }: { file: File | undefined; onFile(file?: File): void }) {
  const [result, setResult] = useState<ImportResult>()

  function finish(imported?: ImportResult) {
    setResult(imported)
    onFile(undefined)
  }

  return (
    <Screen title="Import">
      <Page>
        {file ? (
          <FileImport
            key={`${file.name}/${file.lastModified}`}
            file={file}
            onImported={finish}
            onDiscard={() => finish()}
          />
        ) : (
          <>
            {result && <Imported result={result} />}
            <div className="drop-zone">
              <EmptyState
                icon={FileUp}
                title="Drop a file here"
                actions={<FileButton label="Choose a file" onFiles={([chosen]) => onFile(chosen)} />}
              >
                JSON, JSON Lines, CSV or TSV. It is read on this device, and you see a preview before anything is
                written.
              </EmptyState>
            </div>
          </>
        )}
      </Page>
    </Screen>
  )
}
