import type { Path } from '@coffer/protocol'
import { declaredPaths } from '../access/declared-paths.ts'
import type { TableRef } from '../store/row.ts'
import type { View } from '../store/view.ts'
import { USERS } from '../users/user-tables.ts'

/** The paths that can be searched as full text, in a table of records or of users. */
export const analyzedPaths = (view: View, { kind, workspace, name }: TableRef): Path[] =>
  declaredPaths(view, workspace, kind === 'user' ? USERS : name, (field) => field.analyzed)

export const isAnalyzed = (view: View, table: TableRef, path: Path) =>
  analyzedPaths(view, table).some((known) => JSON.stringify(known) === JSON.stringify(path))
