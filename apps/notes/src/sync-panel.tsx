import type { SyncLink, SyncOptions, SyncStatus } from 'cofferdb/sync'
import { sync } from 'cofferdb/sync'
import { useEffect, useState } from 'react'
import { Conflicts } from './conflicts.tsx'
import type { NotesDatabase } from './notes-database.ts'

const STATES = { synced: 'up to date', syncing: 'syncing…', offline: 'offline', error: 'failing', stopped: 'off' }

// The settings hold secrets, so they are a private field inside the encrypted database.
const settingsOf = (db: NotesDatabase) => db.with({ visibility: 'PRIVATE' }).collection('settings')

export function SyncPanel({ db }: { db: NotesDatabase }) {
  const [link, setLink] = useState<SyncLink>()
  const [status, setStatus] = useState<SyncStatus>()
  const [failure, setFailure] = useState<Error>()

  useEffect(() => {
    let wanted = true
    async function resume() {
      const saved = await settingsOf(db).findById('sync')
      if (saved && wanted) setLink(await sync(db, saved.options))
    }
    resume().catch(setFailure)
    return () => {
      wanted = false
    }
  }, [db])

  useEffect(() => link?.subscribe(setStatus), [link])

  async function join(form: HTMLFormElement) {
    const { servers, channel, passphrase, user, pass } = Object.fromEntries(new FormData(form))
    const options = { servers, channel, passphrase, auth: user ? { user, pass } : undefined } as SyncOptions
    const joined = await sync(db, options)
    setLink(joined)
    setFailure(undefined)
    await joined.flush()
    await settingsOf(db).upsert({ options }, { id: 'sync' })
  }

  async function leave() {
    await link?.leave()
    await settingsOf(db).deleteById('sync')
    setLink(undefined)
  }

  const problem = failure ?? (link && status?.error)
  return (
    <details className="sync">
      <summary>
        Sync: {link && status ? STATES[status.state] : 'off'}
        {link && !!status?.conflicts && `, ${status.conflicts} to review`}
      </summary>
      {problem && <p role="alert">{problem.message}</p>}
      {link ? (
        <>
          <Conflicts link={link} count={status?.conflicts ?? 0} />
          <button type="button" onClick={() => leave().catch(setFailure)}>
            Stop syncing
          </button>
        </>
      ) : (
        <form
          onSubmit={(event) => {
            event.preventDefault()
            join(event.currentTarget).catch(setFailure)
          }}
        >
          <input name="servers" aria-label="Server" placeholder="Server, as wss://…" required />
          <input name="channel" aria-label="Channel" placeholder="Channel" required />
          <input
            name="passphrase"
            type="password"
            aria-label="Channel passphrase"
            placeholder="Channel passphrase"
            required
          />
          <input name="user" aria-label="Server user" placeholder="Server user, if any" />
          <input name="pass" type="password" aria-label="Server password" placeholder="Server password" />
          <button type="submit">Join</button>
        </form>
      )}
    </details>
  )
}
