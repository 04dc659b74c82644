import { openTestDatabase } from '@coffer/engine/testing/open-test-database'
import { expect, test } from 'vitest'
import { describeColumns } from '../grid/columns.ts'
import { whereOf } from './filters.ts'

const rows = [
  { zip: '0150', size: 5, open: true, since: new Date('2020-01-01'), tags: ['new'], note: 'Blue door' },
  { zip: '150', size: 40, open: false, since: new Date('2024-01-01'), tags: [], note: null },
]
const columns = describeColumns(Object.keys(rows[0]), rows)
const db = await openTestDatabase()
await db.collections.upsert('shops', { fields: [{ name: 'note', analyzed: true }] })
await db.records.createMany({ label: 'shops', data: rows })

const zips = async (where) => (await db.records.find({ labels: ['shops'], where })).data.map(({ zip }) => zip)

test.each([
  ['zip', '$eq', '150', ['150']],
  ['size', '$gt', '6', ['150']],
  ['size', '$in', '5, 7', ['0150']],
  ['open', '$eq', 'false', ['150']],
  ['since', '$lt', '2022-06-01', ['0150']],
  ['tags', '$eq', 'new', ['0150']],
  ['note', 'absent', '', ['150']],
  ['note', 'present', '', ['0150']],
  ['size', '$eq', '', ['0150', '150']],
])('the filter %s %s %j reads its value as the field holds it', async (field, operator, text, expected) => {
  expect(await zips(whereOf([{ field, operator, text }], columns, '', []))).toEqual(expected)
})

test('a search takes the start of each word, and no punctuation can break it', async () => {
  expect(await zips(whereOf([], columns, '"doo (bl', ['note']))).toEqual(['0150'])
})

test('a value of the wrong kind is refused, not ignored', () => {
  expect(() => whereOf([{ field: 'size', operator: '$eq', text: 'big' }], columns, '', [])).toThrow('holds numbers')
})
