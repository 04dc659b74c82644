import { setTimeout } from 'node:timers/promises'
import { seededRandom } from '@coffer/vector/seeded-random'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openTestDatabase } from '../../testing/open-test-database.ts'
import { Segments } from './segments.ts'

const SIZE = 7000

test('over many blocks and pages, queries agree with a plain list through saves, deletes and a new index', async () => {
  const random = seededRandom(2)
  const below = (limit) => Math.floor(random() * limit)
  const make = (n) => ({ __id: `r${n}`, k: below(SIZE), group: below(4), rare: below(900), [`own${n % 400}`]: n })
  const model = new Map()
  let db = await openTestDatabase({ collections: { t: { indexes: ['k'] } } })
  async function put(rows) {
    await db.records.createMany({ label: 't', data: rows, options: { mergeStrategy: 'rewrite', returnResult: false } })
    for (const row of rows) model.set(row.__id, row)
  }
  async function expectPage(where, test, [field, direction], limit) {
    const matches = [...model.values()].filter(test)
    const sign = direction === 'asc' ? 1 : -1
    const wanted = matches.toSorted((a, b) => sign * (a[field] - b[field])).slice(0, limit)
    const query = { labels: ['t'], where, orderBy: { [field]: direction }, limit }
    const { data } = await db.records.find({ ...query, total: false })
    expect(data.map(({ __id }) => __id)).toEqual(wanted.map(({ __id }) => __id))
    expect(await db.records.count({ labels: ['t'], where })).toBe(matches.length)
  }
  async function expectAgreement() {
    await expectPage({ k: { $gt: 100 } }, ({ k }) => k > 100, ['k', 'desc'], 700)
    // So few match that the walk along `k` is given up for the columns.
    await expectPage({ rare: 7 }, ({ rare }) => rare === 7, ['k', 'asc'], 30)
    await expectPage({ group: 1 }, ({ group }) => group === 1, ['rare', 'desc'], 20)
    await expectPage({ own399: { $gt: 0 } }, ({ own399 }) => own399 > 0, ['group', 'asc'], 50)
  }

  // The first records share their fields, and the rest have more between them than a block has columns.
  await put(Array.from({ length: SIZE }, (_, n) => (n < 5000 ? { ...make(0), __id: `r${n}` } : make(n))))
  db = await db.reopen()
  await expectAgreement()
  const gone = [...model.keys()].filter((_, n) => (n > 1900 && n < 4300) || n % 9 === 0)
  await db.records.deleteById(gone)
  for (const id of gone) model.delete(id)
  await put(Array.from({ length: 300 }, (_, n) => make(n * 23)))
  await expectAgreement()
  await db.checkpoint()
  await expectAgreement()
  await db.collections.upsert('t', { indexes: ['k', 'rare', 'group'] })
  await expectAgreement()
})

test('writes that never stop do not outrun the saving of their heads', async () => {
  const { save } = Segments.prototype
  let fullest = 0
  const slowDisk = vi.spyOn(Segments.prototype, 'save').mockImplementation(async function () {
    await setTimeout(600)
    fullest = Math.max(fullest, this.fullness)
    return save.call(this)
  })
  onTestFinished(() => slowDisk.mockRestore())
  const db = await openTestDatabase({ memoryLimit: 1 })
  const data = Array.from({ length: 1000 }, (_, n) => ({ n }))
  for (let i = 0; i < 25; i++) await db.records.createMany({ label: 't', data, options: { returnResult: false } })
  expect(fullest).toBeGreaterThan(1)
  expect(fullest).toBeLessThan(2.2)
  expect(await db.records.count({})).toBe(25_000)
})
