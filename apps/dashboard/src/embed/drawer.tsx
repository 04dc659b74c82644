import { X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Logo } from '../ui/logo.tsx'

export function Drawer({ children }: { children: ReactNode }) {
  const [state, setState] = useState<'unused' | 'open' | 'closed'>('unused')
  const open = state === 'open'
  return (
    <>
      <button
        type="button"
        className="drawer-toggle"
        aria-label="Coffer dashboard"
        title="Coffer dashboard"
        aria-expanded={open}
        onClick={() => setState(open ? 'closed' : 'open')}
      >
        {open ? <X /> : <Logo />}
      </button>
      <div className="drawer" hidden={!open}>
        {state !== 'unused' && children}
      </div>
    </>
  )
}
