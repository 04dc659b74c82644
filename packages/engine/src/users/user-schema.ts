import {
  expectArray,
  expectBoolean,
  expectName,
  expectObject,
  expectOneOf,
  type FieldDefinition,
  type Fields,
  invalid,
  optional,
  type Visibility,
} from '@coffer/protocol'
import { VISIBILITIES } from '../access/visibility.ts'
import type { ReadContext, WriteContext } from '../calls/context.ts'
import { USER_SCHEMA_ID, userSchemaTable } from './user-tables.ts'

export function userSchema({ view, access }: ReadContext): { fields: FieldDefinition[] } {
  const fields = view.get(userSchemaTable(access.workspace), USER_SCHEMA_ID)?.indexed.fields ?? []
  return { fields: fields as unknown as FieldDefinition[] }
}

export function setUserSchema(context: WriteContext, input: unknown) {
  const { view, access } = context
  access.requireConfigChange('write:users')
  const names = new Set<string>()
  const fields = expectArray(expectObject(input, 'The schema', ['fields']).fields, 'fields').map((item, i) => {
    const at = `fields[${i}]`
    const given = expectObject(item, at, ['name', 'indexed', 'analyzed', 'visibility'])
    const name = expectName(given.name, `${at}.name`)
    if (names.has(name)) throw invalid(`The field ${JSON.stringify(name)} is listed twice`, { path: name })
    names.add(name)
    return {
      name,
      indexed: optional(expectBoolean, given.indexed, `${at}.indexed`) ?? false,
      analyzed: optional(expectBoolean, given.analyzed, `${at}.analyzed`) ?? false,
      visibility: optional(expectOneOf<Visibility>, given.visibility, `${at}.visibility`, VISIBILITIES) ?? 'PUBLIC',
    }
  })
  view.put(userSchemaTable(access.workspace), { id: USER_SCHEMA_ID, data: { fields } as Fields })
  return userSchema(context)
}
