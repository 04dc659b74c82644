import type { Grant, Visibility } from 'cofferdb'
import { VISIBILITIES } from '../collections/field-rules.tsx'
import { useSession } from '../shell/session.ts'
import { CheckboxGroup, SelectField, TextField } from '../ui/field.tsx'
import { FormDialog } from '../ui/form-dialog.tsx'
import { type FormValues, splitList } from '../ui/form-values.ts'
import { useOverlays } from '../ui/overlays.tsx'
import { SecretDialog } from '../ui/secret-dialog.tsx'

const RESOURCES = [
  'records',
  'collections',
  'relationships',
  'attachments',
  'hooks',
  'triggers',
  'endpoints',
  'workspaces',
  'users',
  'tokens',
  'audit',
]

const DAY_MS = 86_400_000

export function NewTokenDialog() {
  const { db, route } = useSession()
  const { show } = useOverlays()

  async function create(values: FormValues) {
    const collections = splitList(values.raw('collections'))
    const days = Number(values.raw('days'))
    const { token } = await db.tokens.create({
      name: values.text('name'),
      visibility: values.raw('visibility') as Visibility,
      expiresAt: days ? Date.now() + days * DAY_MS : null,
      grants: [
        {
          scope: {
            workspaces: splitList(values.raw('workspaces')),
            collections: collections.length > 0 ? collections : undefined,
          },
          permissions: ['read', 'write'].flatMap((verb) =>
            values.all(verb).map((resource) => `${verb}:${resource}`),
          ) as Grant['permissions'],
        },
      ],
    })
    show(
      <SecretDialog title="Your new token" secret={token}>
        Coffer keeps only its hash.
      </SecretDialog>,
    )
  }

  return (
    <FormDialog wide title="New token" action="Create" onSubmit={create}>
      <div className="field-grid">
        <TextField name="name" label="Name" required />
        <SelectField
          name="days"
          label="Expires"
          defaultValue="30"
          options={[
            ['1', 'In a day'],
            ['30', 'In 30 days'],
            ['365', 'In a year'],
            ['', 'Never'],
          ]}
        />
        <SelectField name="visibility" label="Sees fields up to" options={VISIBILITIES} />
      </div>
      <div className="field-grid">
        <TextField
          name="workspaces"
          label="Workspaces"
          required
          defaultValue={route.workspace}
          hint="A list, or * for all"
        />
        <TextField name="collections" label="Collections" placeholder="All" hint="A list, or empty for all" />
      </div>
      <CheckboxGroup name="read" label="May read" options={RESOURCES} checked={['records', 'collections']} />
      <CheckboxGroup name="write" label="May write" options={RESOURCES} checked={[]} />
    </FormDialog>
  )
}
