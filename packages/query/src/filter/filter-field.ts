import { invalid, type Path, suggest } from '@coffer/protocol'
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

/** The path that a filter's `field` names in a listed record. */
export function listedPath(name: string): Path {
  if (name === 'data' || LISTED_COLUMNS.has(name)) return [name]
  if (name.startsWith('data.')) return ['data', ...parsePath(name.slice('data.'.length))]
  const hint =
    (name.length > 5 && suggest(name, LISTED_COLUMNS.keys())) || ` Did you mean ${JSON.stringify(`data.${name}`)}?`
  throw invalid(`A record has no column ${JSON.stringify(name)}.${hint}`, { path: name })
}
