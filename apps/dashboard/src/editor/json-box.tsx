import { CodeEditor } from './code-editor.tsx'
import type { EditorProps } from './monaco-editor.tsx'

/** A JSON editor of a fixed height, for a dialog. */
export function JsonBox(props: Omit<EditorProps, 'language'>) {
  return (
    <div className="card editor-box">
      <CodeEditor language="json" {...props} />
    </div>
  )
}
