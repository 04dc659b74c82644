import { encode } from 'uqr'
import { useSession } from '../shell/session.ts'
import { TextField } from '../ui/field.tsx'
import { FormDialog } from '../ui/form-dialog.tsx'

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { border: 4, ecc: 'M' })
  const modules = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')))
  return (
    <svg
      className="qr-code"
      role="img"
      aria-label="QR code"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={modules.join('')} fill="#000" />
    </svg>
  )
}

export function TotpDialog({ userId, secret, uri }: { userId: string; secret: string; uri: string }) {
  const { db } = useSession()
  return (
    <FormDialog
      title="Set up two-step login"
      action="Turn on"
      onSubmit={(values) => db.users.confirmTotp(userId, values.text('code').replaceAll(' ', ''))}
    >
      <p className="muted">Scan this with an authenticator app, or type the key into it.</p>
      <QrCode text={uri} />
      <output className="code-block mono">{secret}</output>
      <TextField name="code" label="Code from the app" inputMode="numeric" autoComplete="one-time-code" required />
    </FormDialog>
  )
}
