import { CofferError, type ImportResult, type WriteOptions } from '@coffer/protocol'
import type { Call, WriteContext } from '../calls/context.ts'
import { linkRows, type NewLink } from '../graph/link-rows.ts'
import { presentRecords } from '../records/present-records.ts'
import { saveRecords } from '../records/save-records.ts'
import type { Row } from '../store/row.ts'
import type { ImportRequest } from './import-request.ts'
import { type Incoming, locate, openImport } from './incoming-records.ts'
import { reporter } from './reporter.ts'

export async function importRecords(call: Call, request: ImportRequest): Promise<ImportResult> {
  const { relationshipType: type, returnResult } = request.options
  const source = await openImport(request, reporter(call))
  return call.write(async (context) => {
    const report = reporter(context)
    const counts = new Map<string, number>()
    const written: Row[] = []
    for await (const batch of source.batches((done, total) => report({ phase: 'importing', done, total }))) {
      const rows = await saveBatch(context, batch, request.options)
      const rowOf = new Map<Incoming, Row>()
      const links: NewLink[] = []
      for (const [i, record] of batch.entries()) {
        const row = rows[i]!
        rowOf.set(record, row)
        if (record.parent) links.push({ source: rowOf.get(record.parent)!, target: row, type })
        counts.set(record.label, (counts.get(record.label) ?? 0) + 1)
        if (returnResult) written.push(row)
      }
      if (links.length > 0) await linkRows(context, links)
      await context.pause()
    }
    const collections = [...counts].map(([label, total]) => ({ label, total }))
    const result = {
      total: collections.reduce((sum, { total }) => sum + total, 0),
      warnings: source.warnings,
      collections,
    }
    if (!returnResult) return result
    const latest = written.map((row) => context.view.get(row.table, row.id)!)
    return { ...result, data: await presentRecords(context, latest) }
  })
}

async function saveBatch(context: WriteContext, batch: Incoming[], given: WriteOptions): Promise<Row[]> {
  const { mergeBy, mergeStrategy, ownerId } = given
  const options = { mergeBy, mergeStrategy, ownerId }
  // A nested record is matched by those of the fields that it has, or else by all of its own.
  const optionsFor = ({ parent, data }: Incoming) =>
    parent && mergeBy ? { ...options, mergeBy: mergeBy.filter((name) => Object.hasOwn(data, name)) } : options
  const quiet = { ...context, progress() {} }
  const save = (records: Incoming[]) =>
    saveRecords(
      quiet,
      records.map((record) => ({ collection: record.label, data: record.data, options: optionsFor(record) })),
      mergeBy || mergeStrategy ? 'upsert' : 'create',
    )
  try {
    return await context.step(() => save(batch))
  } catch (error) {
    if (!(error instanceof CofferError) || error.code === 'ABORTED') throw error
    // One at a time, to learn which line it was. The whole write is undone in any case.
    for (const record of batch)
      await save([record]).catch((cause) => {
        throw locate(cause, record)
      })
    throw error
  }
}
