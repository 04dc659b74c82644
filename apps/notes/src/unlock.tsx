import { CofferError } from 'cofferdb'
import { useActionState, useEffect, useState } from 'react'
import { hasNotes, type NotesDatabase, openNotes } from './notes-database.ts'

export function Unlock({ onUnlocked }: { onUnlocked(db: NotesDatabase): void }) {
  const [isNew, setIsNew] = useState<boolean>()
  // If storage is unavailable, `openNotes` says why.
  useEffect(
    () =>
      void hasNotes().then(
        (found) => setIsNew(!found),
        () => setIsNew(true),
      ),
    [],
  )

  const [problem, unlock, busy] = useActionState(async (_last: string, form: FormData) => {
    const passphrase = String(form.get('passphrase'))
    if (isNew && passphrase !== form.get('repeat')) return 'The two passphrases differ.'
    try {
      onUnlocked(await openNotes(passphrase))
      return ''
    } catch (error) {
      return error instanceof CofferError && error.code === 'WRONG_KEY'
        ? 'That is not the passphrase.'
        : (error as Error).message
    }
  }, '')

  if (isNew === undefined) return null
  return (
    <main className="unlock">
      <form action={unlock}>
        <h1>Notes</h1>
        <p>
          {isNew
            ? 'Choose a passphrase. Your notes are encrypted with it, and nobody can reset it.'
            : 'Your notes are locked.'}
        </p>
        <label>
          Passphrase
          <input
            // biome-ignore lint/a11y/noAutofocus: there is nothing else to do on this screen
            autoFocus
            name="passphrase"
            type="password"
            autoComplete={isNew ? 'new-password' : 'current-password'}
            required
          />
        </label>
        {isNew && (
          <label>
            Repeat it
            <input name="repeat" type="password" autoComplete="new-password" required />
          </label>
        )}
        {problem && <p role="alert">{problem}</p>}
        <button type="submit" className="primary" disabled={busy}>
          {isNew ? 'Start' : 'Unlock'}
        </button>
      </form>
    </main>
  )
}
