import { type Database, listDatabases, open, type Progress, restore } from 'cofferdb'
import { useState } from 'react'
import { Checkbox, TextField } from '../ui/field.tsx'
import { ConfirmDialog, FormDialog } from '../ui/form-dialog.tsx'
import type { FormValues } from '../ui/form-values.ts'
import { ProgressBar } from '../ui/progress-bar.tsx'
import { NewPassphraseFields, newPassphrase } from './new-passphrase.tsx'

import { useOpen } from './use-open.tsx'

interface Opens {
  onOpen(db: Database): Promise<void>
}

export function CreateDialog({ onOpen }: Opens) {
  async function create(values: FormValues) {
    const name = values.text('name')
    const passphrase = newPassphrase(values) || undefined
    if ((await listDatabases()).includes(name)) throw new Error(`There is already a database called “${name}”.`)
    await onOpen(await open(name, { passphrase }))
  }
  return (
    <FormDialog title="New database" action="Create" onSubmit={create}>
      <TextField name="name" label="Name" required hint="The one thing that is not encrypted." />
      <NewPassphraseFields hint="Optional. Without one, a key that stays in this browser opens it." />
    </FormDialog>
  )
}

export function UnlockDialog({ name, onOpen }: Opens & { name: string }) {
  const openOrSalvage = useOpen()
  const [recovering, setRecovering] = useState(false)
  const [progress, setProgress] = useState<Progress>()
  async function unlock(values: FormValues) {
    const credential = recovering ? { recoveryKey: values.text('secret') } : { passphrase: values.raw('secret') }
    await openOrSalvage(name, { ...credential, onProgress: setProgress }, onOpen)
  }
  return (
    <FormDialog title={`Unlock ${name}`} action="Unlock" onSubmit={unlock}>
      <TextField
        name="secret"
        label={recovering ? 'Recovery key' : 'Passphrase'}
        type="password"
        autoComplete="current-password"
        required
      />
      <Checkbox
        label="Use the recovery key"
        checked={recovering}
        onChange={({ target }) => setRecovering(target.checked)}
      />
      <ProgressBar progress={progress} />
    </FormDialog>
  )
}

export function RestoreDialog({ onOpen }: Opens) {
  async function submit(values: FormValues) {
    const name = values.text('name')
    const passphrase = values.raw('passphrase')
    await restore(name, values.file('backup'), { passphrase })
    await onOpen(await open(name, { passphrase }))
  }
  return (
    <FormDialog title="Restore a backup" action="Restore" onSubmit={submit}>
      <TextField name="backup" label="Backup file" type="file" required />
      <TextField name="name" label="Name" required hint="It is restored as a new database, and replaces none." />
      <TextField
        name="passphrase"
        label="Passphrase"
        type="password"
        required
        hint="The backup’s. It opens the new database too."
      />
    </FormDialog>
  )
}

export function DestroyDialog({ name, onDestroy }: { name: string; onDestroy(): Promise<void> }) {
  return (
    <ConfirmDialog title={`Destroy ${name}?`} action="Destroy" typed={name} onConfirm={onDestroy}>
      All its workspaces, records and keys are erased from this browser. Only a backup can bring them back.
    </ConfirmDialog>
  )
}
