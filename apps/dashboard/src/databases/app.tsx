import { type Database, destroy } from 'cofferdb'
import { type ComponentProps, useEffect, useState } from 'react'
import type { Query } from '../console/query-log.ts'
import { addressParameters, setAddress } from '../shell/route.ts'
import { Studio } from '../shell/studio.tsx'
import { eraseShelves } from '../storage/sealed-shelf.ts'
import { OverlayProvider } from '../ui/overlays.tsx'
import { Launcher } from './launcher.tsx'

async function destroyDatabase(name: string): Promise<void> {
  await destroy(name)
  await eraseShelves(name)
}

/** The dashboard as a site: the list of this origin's databases, or the one that is open. */
export function App() {
  const [studio, setStudio] = useState<ComponentProps<typeof Studio>>()
  const [wanted, setWanted] = useState(() => addressParameters().get('db'))

  async function enter(db: Database, firstQuery?: Query) {
    async function leaveAfter(work: Promise<unknown>) {
      await work
      setAddress({})
      setStudio(undefined)
    }
    const host = { leave: () => leaveAfter(db.close()), destroy: () => leaveAfter(destroyDatabase(db.name)) }
    const info = await db.info()
    if (addressParameters().get('db') !== db.name) setAddress({ db: db.name })
    setWanted(null)
    setStudio({ db, info, host, firstQuery })
  }

  const name = studio?.db.name
  useEffect(() => {
    document.title = name ? `${name} · Coffer` : 'Coffer'
  }, [name])

  if (studio) return <Studio {...studio} />
  return (
    <OverlayProvider>
      <Launcher wanted={wanted} onOpen={enter} onDestroy={destroyDatabase} />
    </OverlayProvider>
  )
}
