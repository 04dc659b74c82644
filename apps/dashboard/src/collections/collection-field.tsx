import { useSession } from '../shell/session.ts'
import { SelectField } from '../ui/field.tsx'

export function CollectionField() {
  const { collections = [] } = useSession()
  return (
    <SelectField
      name="collection"
      label="Collection"
      required
      options={collections.map(({ id }) => id)}
      hint={collections.length === 0 && 'Create a collection first.'}
    />
  )
}
