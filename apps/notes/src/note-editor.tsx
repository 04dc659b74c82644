import { useLive } from 'cofferdb/react'
import { useState } from 'react'
import type { Note, NotesDatabase } from './notes-database.ts'

export function NoteEditor({ db, id, onClose }: { db: NotesDatabase; id: string; onClose(): void }) {
  const notes = db.collection('notes')
  const { data: stored } = useLive(db, (read) => read.collection('notes').findById(id), [id])
  // What was typed is shown until the live query has caught up with the version that saved it.
  const [typed, setTyped] = useState<{ change: Partial<Note>; savedAs?: number }>()
  const [failure, setFailure] = useState<Error>()

  if (stored === undefined) return null
  const unsaved = typed && stored && stored.__version < (typed.savedAs ?? Number.POSITIVE_INFINITY)
  const note = stored && { ...stored, ...(unsaved && typed.change) }

  async function save(change: Partial<Note>) {
    const mine = { change: { ...(unsaved && typed.change), ...change } }
    setTyped(mine)
    // Only the fields that changed are written, so an edit to the other on another device survives.
    const { __version } = await notes.update(id, mine.change)
    setTyped((latest) => (latest === mine ? { ...mine, savedAs: __version } : latest))
    setFailure(undefined)
  }

  const edit = (field: keyof Note) => (event: { target: { value: string } }) =>
    save({ [field]: event.target.value }).catch(setFailure)

  return (
    <article>
      <header>
        <button type="button" className="back" onClick={onClose}>
          All notes
        </button>
        <output>
          {!note ? 'This note was deleted.' : failure ? `Not saved: ${failure.message}` : unsaved ? 'Saving…' : 'Saved'}
        </output>
        <button
          type="button"
          disabled={!note}
          onClick={() => confirm('Delete this note?') && notes.deleteById(id).then(onClose, setFailure)}
        >
          Delete
        </button>
      </header>
      {note && (
        <input
          // biome-ignore lint/a11y/noAutofocus: a new note is made to be written in
          autoFocus={!note.title}
          aria-label="Title"
          placeholder="Title"
          value={note.title}
          onChange={edit('title')}
        />
      )}
      {note && <textarea aria-label="Text" placeholder="Write…" value={note.body} onChange={edit('body')} />}
    </article>
  )
}
