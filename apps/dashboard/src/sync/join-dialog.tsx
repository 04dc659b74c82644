import type { SyncAuth } from 'cofferdb/sync'
import { useState } from 'react'
import { SelectField, TextField } from '../ui/field.tsx'
import { FormDialog } from '../ui/form-dialog.tsx'
import { type FormValues, splitList } from '../ui/form-values.ts'
import { useSync } from './sync-provider.tsx'

const LOGINS = [
  ['none', 'None'],
  ['user', 'User and password'],
  ['token', 'Token'],
  ['creds', 'Credentials file'],
] as const

async function authOf(values: FormValues): Promise<SyncAuth | undefined> {
  if (values.has('user')) return { user: values.text('user'), pass: values.raw('pass') }
  if (values.has('token')) return { token: values.text('token') }
  return values.has('creds') ? { creds: await values.file('creds').text() } : undefined
}

export function JoinDialog() {
  const { join } = useSync()
  const [login, setLogin] = useState('none')
  const submit = async (values: FormValues) =>
    join({
      servers: splitList(values.raw('servers')),
      channel: values.text('channel'),
      passphrase: values.raw('passphrase'),
      auth: await authOf(values),
    })

  return (
    <FormDialog title="Join a channel" action="Join" onSubmit={submit}>
      <TextField
        name="servers"
        label="Server"
        required
        placeholder="wss://nats.example.com"
        hint="A NATS server’s WebSocket address, or several with commas between"
      />
      <TextField
        name="channel"
        label="Channel"
        required
        hint="All of this database is merged with what the channel holds."
      />
      <TextField
        name="passphrase"
        label="Channel passphrase"
        type="password"
        required
        hint="The same on every device. It never leaves this one."
      />
      <SelectField
        label="Server login"
        options={LOGINS}
        value={login}
        onChange={({ target }) => setLogin(target.value)}
      />
      {login === 'user' && (
        <div className="field-grid">
          <TextField name="user" label="User" required />
          <TextField name="pass" label="Password" type="password" required />
        </div>
      )}
      {login === 'token' && <TextField name="token" label="Token" type="password" required />}
      {login === 'creds' && <TextField name="creds" label="Credentials file" type="file" required />}
    </FormDialog>
  )
}
