import { Button } from './button.tsx'
import { Dialog, type DialogProps } from './dialog.tsx'
import { TextField } from './field.tsx'
import { type FormValues, submitting } from './form-values.ts'
import { ErrorNotice } from './notice.tsx'
import { useCloseDialog } from './overlays.tsx'
import { useAction } from './use-action.ts'

interface Props extends DialogProps {
  action: string
  danger?: boolean
  /** The dialog closes when this resolves, and shows the error if it rejects. */
  onSubmit(values: FormValues): unknown
}

export function FormDialog({ action, danger, onSubmit, children, ...dialog }: Props) {
  const close = useCloseDialog()
  const { busy, error, run } = useAction()
  const submit = (values: FormValues) =>
    run(async () => {
      await onSubmit(values)
      close()
    })

  return (
    <Dialog {...dialog}>
      <form className="stack" onSubmit={submitting(submit)}>
        {children}
        <ErrorNotice error={error} />
        <div className="dialog-actions">
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant={danger ? 'danger' : 'primary'} busy={busy}>
            {action}
          </Button>
        </div>
      </form>
    </Dialog>
  )
}

interface ConfirmProps extends DialogProps {
  action: string
  /** A name that must be typed out first, for what erases much at once. */
  typed?: string
  onConfirm(): unknown
}

export function ConfirmDialog({ typed, onConfirm, children, ...rest }: ConfirmProps) {
  function submit(values: FormValues) {
    if (typed !== undefined && values.raw('typed') !== typed) throw new Error(`Type “${typed}” exactly to go on.`)
    return onConfirm()
  }
  return (
    <FormDialog danger onSubmit={submit} {...rest}>
      <p className="muted">{children}</p>
      {typed !== undefined && <TextField name="typed" label={`Type “${typed}” to confirm`} required />}
    </FormDialog>
  )
}
