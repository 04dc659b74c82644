import {
  CofferError,
  expectObject,
  expectText,
  type Fields,
  locateError,
  type PatchPreview,
  type PlacedOperand,
} from '@coffer/protocol'
import type { ReadContext, WriteContext } from '../../kernel/calls/context.ts'
import type { Feature } from '../../kernel/calls/feature.ts'
import { reading, writing } from '../../kernel/calls/method.ts'
import type { Row } from '../../storage/rows/row.ts'
import { requireRoom, slicesOf } from '../../storage/rows/slices.ts'
import { rowsToWrite } from '../queries/find/match-rows.ts'
import { requireRecord, targetId } from '../records/find-record.ts'
import { presentWritten } from '../records/present-records.ts'
import { parseOptions } from '../records/write-options.ts'
import { changeRecords, type RecordEdit } from '../records/write-records.ts'
import { applyPatch, veilOf } from './apply-patch.ts'
import { type Edit, parsePatch } from './parse-patch.ts'

export const feature: Feature = {
  methods: {
    'records.patch': writing('write:records', patchOne),
    'records.patchMany': writing('write:records', patchMany),
    'internal.records.hidden': reading('write:records', ({ access }, collection) => {
      const name = expectText(collection, 'collection')
      access.require('write:records', name)
      return access.masked(name)
    }),
    'internal.records.previewPatch': {
      requires: 'write:records',
      only: 'read',
      run: (call, args) =>
        call.read(async (context): Promise<PatchPreview> => {
          const preview = await previewPatch(context, ...args)
          return { ...preview, waits: call.writesWait }
        }),
    },
  },
}

async function patchOne(context: WriteContext, target: unknown, operations: unknown, input: unknown) {
  const edits = parsePatch(operations)
  const { ifPreview, ...options } = expectObject(input ?? {}, 'options', ['ifVersion', 'collection', 'ifPreview'])
  const [id, { collection }] = [targetId(target), parseOptions(options)]
  const row = await context.view.whenRead(() => requireRecord(context, id, 'write:records', collection))
  requirePreview([row], ifPreview)
  const changes: RecordEdit[] = []
  await eachPatched(context, [row], edits, (_, data) => void changes.push({ row, data, options }))
  return (await presentWritten(context, await changeRecords(context, changes, 'replace')))[0]
}

/** A record that the patch leaves as it is keeps its version, and is not counted. */
async function patchMany(context: WriteContext, query: unknown, operations: unknown, input: unknown) {
  const edits = parsePatch(operations)
  const { ifPreview } = expectObject(input ?? {}, 'options', ['ifPreview'])
  const rows = await rowsToWrite(context, query, 'patch')
  requirePreview(rows, ifPreview)
  const changes: RecordEdit[] = []
  await eachPatched(context, rows, edits, async (before, data, row) => {
    context.access.require('write:records', row.table.name)
    // The count tells of the fields that the patch compares, so it is a read of them.
    if (context.access.guards(row.table.name))
      await context.access.reveal(
        row.table.name,
        [row],
        [before],
        edits.map(({ path }) => path.slice(0, 1)),
      )
    if (data !== before) changes.push({ row, data, place: `record ${row.id}` })
  })
  await changeRecords(context, changes, 'replace')
  return { changed: changes.length }
}

/** For the page, which holds the result against a Standard Schema before it sends the patch. */
async function previewPatch(
  context: ReadContext,
  verb?: unknown,
  target?: unknown,
  operations?: unknown,
  collection?: unknown,
) {
  const { access } = context
  const edits = parsePatch(operations)
  const name = expectText(collection, 'collection')
  const rows =
    verb === 'patch'
      ? [requireRecord(context, targetId(target), 'write:records', name)]
      : await rowsToWrite(context, target, 'patch')
  const records: PatchPreview['records'] = []
  await eachPatched(context, rows, edits, async (stored, patched, row, operands) => {
    if (!access.can('read:records', row.table.name)) return
    const [before, after] = await access.reveal(row.table.name, [row, row], [stored, patched])
    records.push({ before: before!, after: after!, operands })
  })
  return { records, stamp: stampOf(rows), hidden: access.masked(name) }
}

async function eachPatched(
  context: ReadContext,
  rows: readonly Row[],
  edits: readonly Edit[],
  visit: (before: Fields, after: Fields, row: Row, operands: PlacedOperand[]) => void | Promise<void>,
): Promise<void> {
  const { view, access } = context
  // Every caller keeps what it is given, so that unique fields are checked when all have changed.
  requireRoom(rows, context.runtime.memoryLimit)
  for (const slice of slicesOf(rows)) {
    if (rows.length > 1) await context.pause()
    for (const [i, before] of (await view.open(slice)).entries()) {
      const row = slice[i]!
      const collection = row.table.name
      const operands: PlacedOperand[] = []
      let after: Fields
      try {
        after = applyPatch(before, edits, veilOf(access, collection), operands)
      } catch (error) {
        throw locateError(error, rows.length > 1 ? `${collection}, record ${row.id}` : collection, {
          collection,
          id: row.id,
        })
      }
      await visit(before, after, row, operands)
    }
  }
}

const stampOf = (rows: readonly Row[]) => JSON.stringify(rows.map(({ id, version, updated }) => [id, version, updated]))

function requirePreview(rows: readonly Row[], stamp: unknown): void {
  if (stamp !== undefined && stamp !== stampOf(rows))
    throw new CofferError('CONFLICT', 'Other writes kept changing the records while the patch was validated', {
      stale: true,
    })
}
