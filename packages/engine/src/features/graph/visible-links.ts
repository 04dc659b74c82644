import type { Access, Permission } from '../../kernel/access/access.ts'
import { type Row, tableOf } from '../../storage/rows/row.ts'
import { mapTogether } from '../../storage/rows/unread-pages.ts'
import type { View } from '../../storage/rows/view.ts'
import { endsOf } from './link-table.ts'

export interface ResolvedLink {
  readonly link: Row
  readonly source: Row
  readonly target: Row
}

/** The live links that a caller may use, with their records: both ends must be there, and within its reach. */
export function visibleLinks(
  { view, access }: { view: View; access: Access },
  links: readonly Row[],
  permission: Permission = 'read:relationships',
): ResolvedLink[] {
  const reach = (collection: string, id: string) => {
    if (!access.can(permission, collection)) return undefined
    const record = view.get(tableOf('record', access.workspace, collection), id)
    return record && access.reaches(record) ? record : undefined
  }
  return mapTogether(links, (link) => {
    const ends = endsOf(link)
    const source = reach(ends.sourceCollection, ends.sourceId)
    const target = source && reach(ends.targetCollection, ends.targetId)
    return source && target && { link, source, target }
  }).filter((resolved) => resolved !== undefined)
}
