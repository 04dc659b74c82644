import { useLive } from 'cofferdb/react'
import { useState } from 'react'
import { NoteEditor } from './note-editor.tsx'
import { findNotes, type NotesDatabase } from './notes-database.ts'
import { SyncPanel } from './sync-panel.tsx'

export function Notebook({ db, onLock }: { db: NotesDatabase; onLock(): void }) {
  const [search, setSearch] = useState('')
  const [openId, setOpenId] = useState<string>()
  const [failure, setFailure] = useState<Error>()
  // This runs again after each change to the notes, whether it was made here, in another tab or on another device.
  const { data: found, error } = useLive(db, (read) => findNotes(read, search), [search])

  async function addNote() {
    const note = await db.collection('notes').create({ title: '', body: '' })
    setSearch('')
    setOpenId(note.__id)
  }

  return (
    <div className="notebook" data-editing={!!openId}>
      <aside>
        <header>
          <h1>Notes</h1>
          <button type="button" onClick={onLock}>
            Lock
          </button>
          <button type="button" className="primary" onClick={() => addNote().catch(setFailure)}>
            New note
          </button>
        </header>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        {(error ?? failure) && <p role="alert">{(error ?? failure)?.message}</p>}
        {found?.total === 0 && <p>{search ? 'No note has those words.' : 'No notes yet.'}</p>}
        <ul aria-label="Notes">
          {found?.data.map((note) => (
            <li key={note.__id}>
              <button type="button" aria-current={note.__id === openId} onClick={() => setOpenId(note.__id)}>
                <strong>{note.title || 'Untitled'}</strong>
                <small>{note.body.slice(0, 120)}</small>
              </button>
            </li>
          ))}
        </ul>
        <SyncPanel db={db} />
      </aside>
      <main>
        {openId ? (
          <NoteEditor key={openId} db={db} id={openId} onClose={() => setOpenId(undefined)} />
        ) : (
          <p>Pick a note, or start a new one.</p>
        )}
      </main>
    </div>
  )
}
