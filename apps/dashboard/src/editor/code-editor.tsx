import { lazy, Suspense } from 'react'
import type { EditorProps } from './monaco-editor.tsx'

const MonacoEditor = lazy(() => import('./monaco-editor.tsx'))

export function CodeEditor(props: EditorProps) {
  return (
    <div className="editor">
      <Suspense fallback={<p className="padded muted">Loading the editor…</p>}>
        <MonacoEditor {...props} />
      </Suspense>
    </div>
  )
}
