import { X } from 'lucide-react'
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react'
import { IconButton } from './button.tsx'
import { useCloseDialog } from './overlays.tsx'

export interface DialogProps {
  title: string
  wide?: boolean
  children?: ReactNode
}

export function Dialog({ title, wide, children }: DialogProps) {
  const close = useCloseDialog()
  const ref = useRef<HTMLDialogElement>(null)
  const titleId = useId()

  useLayoutEffect(() => {
    const dialog = ref.current!
    dialog.showModal()
    dialog
      .querySelector<HTMLElement>('.dialog-body :is(input, select, textarea, button)')
      ?.focus({ preventScroll: true })
    // Closing before it leaves the page is what hands focus back to the opener.
    return () => dialog.close()
  }, [])

  return (
    <dialog
      ref={ref}
      className={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onClose={({ currentTarget }) => currentTarget.open || close()}
    >
      <header>
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={close} />
      </header>
      <div className="dialog-body stack">{children}</div>
    </dialog>
  )
}
