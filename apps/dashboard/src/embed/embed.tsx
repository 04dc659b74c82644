import type { Database } from 'cofferdb'
import { createRoot } from 'react-dom/client'
import type { MountOptions } from '../index.ts'
import { Studio } from '../shell/studio.tsx'
import { ThemeRoot } from '../shell/theme.tsx'
import { adoptStyles } from './adopt-styles.ts'
import { Drawer } from './drawer.tsx'
import '../styles/index.css'
import '../styles/embed.css'

export async function embed(db: Database, { target, link }: MountOptions): Promise<() => void> {
  const info = await db.info()
  const element = document.createElement('coffer-dashboard')
  element.toggleAttribute('floating', !target)
  const shadow = element.attachShadow({ mode: 'open' })
  const releaseStyles = adoptStyles(shadow)
  ;(target ?? document.body).append(element)

  const studio = (
    <ThemeRoot>
      <Studio db={db} info={info} link={link} />
    </ThemeRoot>
  )
  const root = createRoot(shadow)
  root.render(target ? studio : <Drawer>{studio}</Drawer>)

  return () => {
    root.unmount()
    element.remove()
    releaseStyles()
  }
}
