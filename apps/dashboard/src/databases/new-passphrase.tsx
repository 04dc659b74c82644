import { TextField } from '../ui/field.tsx'
import type { FormValues } from '../ui/form-values.ts'

export function NewPassphraseFields({ required, hint }: { required?: boolean; hint: string }) {
  return (
    <>
      <TextField
        name="passphrase"
        label="Passphrase"
        type="password"
        autoComplete="new-password"
        required={required}
        hint={hint}
      />
      <TextField name="repeat" label="Repeat it" type="password" autoComplete="new-password" required={required} />
    </>
  )
}

export function newPassphrase(values: FormValues): string {
  if (values.raw('passphrase') !== values.raw('repeat')) throw new Error('The two passphrases differ.')
  return values.raw('passphrase')
}
