import type { DatabaseInfo, Progress } from 'cofferdb'
import { useState } from 'react'
import { NewPassphraseFields, newPassphrase } from '../databases/new-passphrase.tsx'
import { useSession } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { FormDialog } from '../ui/form-dialog.tsx'
import type { FormValues } from '../ui/form-values.ts'
import { Section, Setting } from '../ui/layout.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { ProgressBar } from '../ui/progress-bar.tsx'
import { SecretDialog } from '../ui/secret-dialog.tsx'
import { plural } from '../values/format.ts'

function RotateDialog({ onRotated }: { onRotated(): void }) {
  const { db } = useSession()
  const { toast } = useOverlays()
  const [progress, setProgress] = useState<Progress>()
  async function rotate() {
    const { resealed } = await db.rotateKeys({ onProgress: setProgress })
    toast(`Sealed ${plural(resealed, 'entry', 'entries')} under new keys`)
    onRotated()
  }
  return (
    <FormDialog title="Rotate the keys" action="Rotate" onSubmit={rotate}>
      <p className="muted">If this is interrupted, the next open finishes it.</p>
      <ProgressBar progress={progress} />
    </FormDialog>
  )
}

export function KeySettings({ info, onChanged }: { info: DatabaseInfo; onChanged(): void }) {
  const { db, onPassphraseSet } = useSession()
  const { show, attempt, toast } = useOverlays()
  const locked = info.protection === 'passphrase'
  const passphraseAction = locked ? 'Change passphrase' : 'Set a passphrase'

  async function changePassphrase(values: FormValues) {
    await db.changePassphrase(newPassphrase(values))
    toast('Passphrase saved')
    onPassphraseSet()
    onChanged()
  }
  const passphraseDialog = (
    <FormDialog title={passphraseAction} action="Save" onSubmit={changePassphrase}>
      <NewPassphraseFields required hint="From now on only this, or the recovery key, opens the database." />
    </FormDialog>
  )

  async function createRecoveryKey() {
    show(
      <SecretDialog title="Your recovery key" secret={await db.createRecoveryKey()}>
        Keep it somewhere safe, away from this device.
      </SecretDialog>,
    )
    onChanged()
  }
  const replacementDialog = (
    <FormDialog danger title="Replace the recovery key?" action="Replace" onSubmit={createRecoveryKey}>
      <p className="muted">The present one stops working.</p>
    </FormDialog>
  )

  return (
    <Section title="Keys">
      <div className="card">
        <Setting
          title="Passphrase"
          actions={<Button onClick={() => show(passphraseDialog)}>{passphraseAction}</Button>}
        >
          {locked
            ? 'A passphrase opens this database.'
            : 'None. Whoever can use this browser profile can open this database.'}
        </Setting>
        <Setting
          title="Recovery key"
          actions={
            <Button onClick={() => (info.hasRecoveryKey ? show(replacementDialog) : attempt(createRecoveryKey))}>
              {info.hasRecoveryKey ? 'Replace the key' : 'Create a recovery key'}
            </Button>
          }
        >
          {info.hasRecoveryKey
            ? 'There is one. It opens the database if the passphrase is lost.'
            : 'None. A lost passphrase cannot be reset without one.'}
        </Setting>
        <Setting
          title="Key rotation"
          actions={<Button onClick={() => show(<RotateDialog onRotated={onChanged} />)}>Rotate keys</Button>}
        >
          Seals everything again under new keys.
        </Setting>
      </div>
    </Section>
  )
}
