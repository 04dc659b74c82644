import type { Path } from '@coffer/protocol'
import type { MetaName } from '../plan/expression.ts'
import { parsePath } from '../where/parse-path.ts'

/** What a listed record has beside `data`. */
export const LISTED_COLUMNS: ReadonlyMap<string, MetaName> = new Map([
  ['id', 'id'],
  ['collection', 'collection'],
  ['external_id', 'externalId'],
  ['external_source', 'externalSource'],
  ['owner_id', 'ownerId'],
  ['version', 'version'],
  ['created_at', 'created'],
  ['updated_at', 'updated'],
])

/** The path that a filter's `field` names in a listed record. A name that is no column's needs no `data.`. */
export const listedPath = (name: string): Path =>
  name === 'data' || LISTED_COLUMNS.has(name) ? [name] : ['data', ...parsePath(name.replace(/^data\./, ''))]
