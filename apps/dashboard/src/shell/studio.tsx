import type { Database, DatabaseInfo, Visibility } from 'cofferdb'
import { useLive } from 'cofferdb/react'
import type { SyncLink } from 'cofferdb/sync'
import { useEffect, useMemo, useState } from 'react'
import type { Query } from '../console/query-log.ts'
import { SyncProvider } from '../sync/sync-provider.tsx'
import { OverlayProvider } from '../ui/overlays.tsx'
import { Frame } from './frame.tsx'
import { useRoute } from './route.ts'
import { type Host, type Session, SessionContext } from './session.ts'

interface Props {
  db: Database
  info: DatabaseInfo
  host?: Host
  link?: SyncLink
  /** Run as soon as the console shows. */
  firstQuery?: Query
}

/** The dashboard on one open database. */
export function Studio({ db: root, info, host, link, firstQuery }: Props) {
  const home = { workspace: info.workspace, screen: 'console' }
  const [hasPassphrase, setHasPassphrase] = useState(info.protection === 'passphrase')
  // The names inside a database with a passphrase must not reach the browser's history.
  const [route, setRoute] = useRoute(root.name, home, !!host && !hasPassphrase)
  const { workspace } = route
  const [visibility, setVisibility] = useState<Visibility>('PUBLIC')
  const db = useMemo(() => root.with({ workspace, visibility, actor: 'dashboard' }), [root, workspace, visibility])
  const listing = useLive(db, (read) => read.collections.list())
  const [request, setRequest] = useState(firstQuery)
  // Withdrawn once the console has seen it, so that the console of another workspace does not run it too.
  useEffect(() => request && setRequest(undefined), [request])

  const session: Session = {
    db,
    collections: listing.data?.data,
    failure: listing.error,
    visibility,
    setVisibility,
    route,
    host,
    go: (next) => setRoute({ workspace, ...next }),
    onPassphraseSet: () => setHasPassphrase(true),
    runInConsole(query) {
      setRequest(query)
      setRoute({ workspace, screen: 'console' })
    },
  }

  return (
    <SyncProvider db={root} appLink={link}>
      <SessionContext key={workspace} value={session}>
        <OverlayProvider>
          <Frame request={request} />
        </OverlayProvider>
      </SessionContext>
    </SyncProvider>
  )
}
