import type { FieldDefinition, Path } from '@coffer/protocol'
import { pathsNamed } from '../access/field-paths.ts'
import { type TableRef, tableOf } from '../store/row.ts'
import type { View } from '../store/view.ts'
import { USER_SCHEMA_ID, userSchemaTable } from '../users/user-tables.ts'

/** The paths that can be searched as full text, in a table of records or of users. */
export function analyzedPaths(view: View, table: TableRef): Path[] {
  const ofUsers = table.kind === 'user'
  const definition = ofUsers
    ? view.get(userSchemaTable(table.workspace), USER_SCHEMA_ID)
    : view.get(tableOf('collection', table.workspace), table.name)
  const fields = (definition?.indexed.fields ?? []) as unknown as FieldDefinition[]
  const paths = fields.flatMap(({ name, analyzed }) => (analyzed ? pathsNamed(name) : []))
  return ofUsers ? paths.map((path) => ['attributes', ...path]) : paths
}

export const isAnalyzed = (view: View, table: TableRef, path: Path) =>
  analyzedPaths(view, table).some((known) => JSON.stringify(known) === JSON.stringify(path))
