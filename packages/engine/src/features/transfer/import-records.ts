import type { ImportResult } from '@coffer/protocol'
import { presentWritten } from '../../data/records/present-records.ts'
import type { Call } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import type { View } from '../../storage/rows/view.ts'
import type { ImportRequest } from './import-request.ts'
import { openImport } from './incoming-records.ts'
import { reporter } from './reporter.ts'
import { incomingSaver } from './save-incoming.ts'
import { importStager } from './stage-import.ts'
import { shownWarnings } from './warnings.ts'

export async function importRecords(call: Call, request: ImportRequest): Promise<ImportResult> {
  const { options } = request
  const source = await openImport(request, reporter(call))
  return call.writeLarge(async (context) => {
    const report = reporter(context)
    const save = incomingSaver(context, options)
    const stage = importStager(context, request)
    const before = recordsIn(context.view, context.access.workspace)
    const counts = new Map<string, number>()
    const written: Row[] = []
    const read = source.read((done, total) => report({ phase: 'importing', done, total }))
    for await (const batch of read.batches) {
      const rows = await save(batch)
      for (const row of rows) {
        counts.set(row.table.name, (counts.get(row.table.name) ?? 0) + 1)
        if (options.returnResult) written.push(row)
      }
      await stage(rows)
    }
    const collections = [...counts].map(([label, total]) => ({ label, total }))
    const total = collections.reduce((sum, collection) => sum + collection.total, 0)
    const created = recordsIn(context.view, context.access.workspace) - before
    const result = {
      total,
      ...((options.mergeBy || options.mergeStrategy) && { created, merged: total - created }),
      ...shownWarnings(read.warnings, options.warningDetails),
      collections,
    }
    if (!options.returnResult) return result
    const latest = written.map((row) => context.view.get(row.table, row.id)!)
    return { ...result, data: await presentWritten(context, latest) }
  })
}

const recordsIn = (view: View, workspace: string) =>
  view.tables('record', workspace).reduce((sum, table) => sum + view.count(table), 0)
