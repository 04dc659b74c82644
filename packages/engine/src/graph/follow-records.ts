import type { WriteContext } from '../calls/context.ts'
import { type Change, type Row, tableOf } from '../store/row.ts'
import { endsOf, type LinkData, linksOf, linkTable } from './link-table.ts'

/** Keeps links true to their records: they go when either end goes, and follow a move or a change of owner. */
export function followRecords(context: WriteContext, changes: readonly Change[]): Promise<void> | undefined {
  let touched: Map<string, Row[]> | undefined
  for (const { table, before, after } of changes) {
    if (table.kind !== 'record' || !before || before.deleted) continue
    if (after && !after.deleted && after.ownerId === before.ownerId) continue
    touched ??= new Map()
    if (!touched.get(table.workspace)?.push(before)) touched.set(table.workspace, [before])
  }
  return touched && repairLinks(context, touched, changes)
}

async function repairLinks(context: WriteContext, touched: Map<string, Row[]>, changes: readonly Change[]) {
  const { view } = context
  for (const [workspace, records] of touched) {
    const links = linksOf(view, workspace, records, 'both')
    if (links.length === 0) continue
    const arrivals = new Map<string, string>()
    for (const { table, id, before, after } of changes)
      if (
        table.kind === 'record' &&
        table.workspace === workspace &&
        after &&
        !after.deleted &&
        (!before || before.deleted)
      )
        arrivals.set(id, table.name)

    const table = (collection: string) => tableOf('record', workspace, collection)
    const current = (collection: string, id: string) =>
      view.get(table(collection), id) ?? view.get(table(arrivals.get(id) ?? collection), id)
    const erased = (record: Row | undefined, collection: string, id: string) =>
      !record && !view.tombstone(table(collection), id)

    const moved: { link: Row; source: Row; target: Row }[] = []
    for (const [i, link] of links.entries()) {
      const { sourceCollection, sourceId, targetCollection, targetId } = endsOf(link)
      const source = current(sourceCollection, sourceId)
      const target = current(targetCollection, targetId)
      if (source && target) {
        const relabelled = source.table.name !== sourceCollection || target.table.name !== targetCollection
        if (relabelled || link.ownerId !== (source.ownerId ?? target.ownerId)) moved.push({ link, source, target })
      } else if (erased(source, sourceCollection, sourceId) || erased(target, targetCollection, targetId))
        view.drop(link)
      else view.bury(link)
      if (i % 4096 === 4095) await context.pause()
    }

    const bodies = await view.open(moved.map(({ link }) => link))
    for (const [i, { link, source, target }] of moved.entries()) {
      const data = {
        ...(bodies[i] as LinkData),
        sourceCollection: source.table.name,
        targetCollection: target.table.name,
      }
      view.put(linkTable(workspace), { id: link.id, data, ownerId: source.ownerId ?? target.ownerId })
    }
  }
}
