import { expectArray, expectName, expectObject, expectText, invalid, isFields, optional } from '@coffer/protocol'
import type { ReadContext, WriteContext } from '../../kernel/calls/context.ts'
import { writtenRecord } from '../../kernel/calls/engine.ts'
import type { Feature } from '../../kernel/calls/feature.ts'
import { reading, writing } from '../../kernel/calls/method.ts'
import { findRecord, requireRecord, targetId } from './find-record.ts'
import { packRecord, passesUnread } from './pack-records.ts'
import { presentRecords, presentWritten } from './present-records.ts'
import { recordKind } from './record-kind.ts'
import { requireVersion } from './record-writer.ts'
import { parseOptions } from './write-options.ts'
import { changeRecords, deleteRecords, type RecordInput, saveRecords } from './write-records.ts'

const INPUT_KEYS = ['label', 'data', 'options', 'vectors']

const saveOne = (mode: 'create' | 'upsert') =>
  writing('write:records', async (context, first, second, third) => {
    const input = typeof first === 'string' ? { label: first, data: second, options: third } : first
    const { label, data, options, vectors } = expectObject(input, 'The record to write', INPUT_KEYS)
    const rows = await saveRecords(context, [{ collection: expectName(label, 'label'), data, options, vectors }], mode)
    return (await presentWritten(context, rows))[0]
  })

const changeOne = (how: 'update' | 'set') =>
  writing('write:records', async (context, input) => {
    const { target, label, data, options, vectors } = expectObject(input, 'The change', ['target', ...INPUT_KEYS])
    const [id, { collection }] = [targetId(target), parseOptions(options)]
    const row = await context.view.whenRead(() => requireRecord(context, id, 'write:records', collection))
    const edit = { row, data, options, vectors, collection: optional(expectName, label, 'label') }
    return (await presentWritten(context, await changeRecords(context, [edit], how)))[0]
  })

async function createMany(context: WriteContext, first: unknown, second: unknown) {
  const { inputs, options } = Array.isArray(first) ? labelledRows(first, second) : rowsOfOneLabel(first)
  const { returnResult = true } = parseOptions(options)
  const rows = await saveRecords(context, inputs, 'create')
  return { data: returnResult ? await presentWritten(context, rows) : [], total: rows.length }
}

function labelledRows(rows: unknown[], options: unknown): { inputs: RecordInput[]; options: unknown } {
  const labelOf = (row: unknown, i: number) =>
    expectName(isFields(row) ? row.__label : undefined, `__label of record ${i + 1}`)
  return { inputs: rows.map((data, i) => ({ collection: labelOf(data, i), data, options })), options }
}

function rowsOfOneLabel(input: unknown): { inputs: RecordInput[]; options: unknown } {
  const { label, data, options, vectors } = expectObject(input, 'The records to write', INPUT_KEYS)
  const collection = expectName(label, 'label')
  const rows = expectArray(data, 'data')
  const lists = optional(expectArray, vectors, 'vectors')
  if (lists && lists.length !== rows.length)
    throw invalid(`vectors has ${lists.length} lists for ${rows.length} records: give one list for each record`)
  return { inputs: rows.map((row, i) => ({ collection, data: row, options, vectors: lists?.[i] })), options }
}

async function findById(context: ReadContext, ids: unknown) {
  const find = (id: unknown) => findRecord(context, expectText(id, 'id'))
  if (Array.isArray(ids)) {
    const rows = (await context.view.mapWhenRead(ids, find)).filter((row) => row !== undefined)
    return presentRecords(context, rows).then((data) => ({ data, total: data.length }))
  }
  const row = await context.view.whenRead(() => find(ids))
  if (!row) return null
  if (passesUnread(context, [row.table])) return packRecord(context, row)
  return presentRecords(context, [row]).then(([record]) => record)
}

export const feature: Feature = {
  kinds: [recordKind],
  extensions: [
    writtenRecord.supply(async (context, id) => {
      const row = findRecord(context, id, 'write:records')
      return row ? (await presentWritten(context, [row]))[0] : { __id: id }
    }),
  ],
  methods: {
    'records.create': saveOne('create'),
    'records.upsert': saveOne('upsert'),
    'records.createMany': writing('write:records', createMany),
    'records.update': changeOne('update'),
    'records.set': changeOne('set'),

    'records.findById': reading('read:records', findById),
    'records.deleteById': writing('write:records', async (context, ids, options) => {
      const { ifVersion, collection } = parseOptions(options)
      const found = await context.view.mapWhenRead(Array.isArray(ids) ? ids : [ids], (target) => {
        const id = targetId(target, 'id')
        const row = findRecord(context, id, 'write:records') ?? findRecord(context, id)
        return row && (collection ?? row.table.name) === row.table.name ? row : []
      })
      const rows = found.flat()
      for (const row of rows) requireVersion(row, ifVersion)
      return deleteRecords(context, rows)
    }),
  },
}
