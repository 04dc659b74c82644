import { CofferError, type Database, listDatabases } from 'cofferdb'
import { ArchiveRestore, Database as DatabaseIcon, Plus, Sparkles, Trash2 } from 'lucide-react'
import { useEffect, useEffectEvent, useState } from 'react'
import type { Query } from '../console/query-log.ts'
import { FIRST_QUERY } from '../sample/example-queries.ts'
import { loadSample } from '../sample/load-sample.ts'
import { ThemeToggle } from '../shell/theme.tsx'
import { Button, IconButton } from '../ui/button.tsx'
import { Section } from '../ui/layout.tsx'
import { Logo } from '../ui/logo.tsx'
import { ErrorNotice } from '../ui/notice.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { useAction } from '../ui/use-action.ts'
import { CreateDialog, DestroyDialog, RestoreDialog, UnlockDialog } from './database-dialogs.tsx'
import { Features } from './features.tsx'
import { useOpen } from './use-open.tsx'

interface Props {
  /** The database that the address names. */
  wanted: string | null
  onOpen(db: Database, firstQuery?: Query): Promise<void>
  onDestroy(name: string): Promise<void>
}

export function Launcher({ wanted, onOpen, onDestroy }: Props) {
  const { show } = useOverlays()
  const [names, setNames] = useState<string[]>([])
  const open = useOpen()
  const opening = useAction()
  const sampling = useAction()

  async function openOrAsk(name: string, use: (db: Database) => Promise<void> = onOpen) {
    try {
      await open(name, {}, use)
    } catch (error) {
      if (!(error instanceof CofferError && error.code === 'WRONG_KEY')) throw error
      show(<UnlockDialog name={name} onOpen={use} />)
    }
  }

  async function showSample(db: Database) {
    if ((await db.collections.list()).total === 0) await loadSample(db)
    await onOpen(db, FIRST_QUERY)
  }

  async function destroy(name: string) {
    await onDestroy(name)
    setNames(await listDatabases())
  }

  const start = useEffectEvent(async () => {
    const found = await listDatabases()
    setNames(found)
    if (wanted && found.includes(wanted)) await openOrAsk(wanted)
  })
  const startOnce = useEffectEvent(() => void opening.run(start))
  useEffect(() => startOnce(), [])

  return (
    <div className="launcher">
      <header>
        <div className="brand">
          <Logo />
          Coffer
        </div>
        <ThemeToggle />
      </header>
      <main className="page">
        <div className="stack">
          <h1>An encrypted database, inside this browser</h1>
          <p className="lead">
            Records, links, full text and vectors, sealed on this device’s disk. There is no server and no account, and
            it works offline.
          </p>
        </div>
        <div className="cluster hero-actions">
          <Button
            variant="primary"
            icon={Sparkles}
            busy={sampling.busy}
            onClick={() => sampling.run(() => openOrAsk('sample', showSample))}
          >
            Try with sample data
          </Button>
          <Button icon={Plus} onClick={() => show(<CreateDialog onOpen={onOpen} />)}>
            New database
          </Button>
          <Button variant="quiet" icon={ArchiveRestore} onClick={() => show(<RestoreDialog onOpen={onOpen} />)}>
            Restore a backup
          </Button>
        </div>
        <ErrorNotice error={opening.error ?? sampling.error} />
        {names.length > 0 && (
          <Section title="Databases in this browser">
            <ul className="card">
              {names.map((name) => (
                <li key={name} className="setting database">
                  <DatabaseIcon className="muted" />
                  <h3 className="truncate grow">{name}</h3>
                  <Button
                    aria-label={`Open ${name}`}
                    disabled={opening.busy}
                    onClick={() => opening.run(() => openOrAsk(name))}
                  >
                    Open
                  </Button>
                  <IconButton
                    icon={Trash2}
                    label={`Destroy ${name}`}
                    onClick={() => show(<DestroyDialog name={name} onDestroy={() => destroy(name)} />)}
                  />
                </li>
              ))}
            </ul>
          </Section>
        )}
        <Features />
      </main>
    </div>
  )
}
