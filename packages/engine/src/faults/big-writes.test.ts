import { expect, test } from 'vitest'
import { faultyStorage } from '../testing/faulty-storage.ts'
import { openTestDatabase, testSqlite } from '../testing/open-test-database.ts'

const MB = 2 ** 20
const big = Array.from({ length: 24 }, () => ({ pad: 'x'.repeat(MB / 2) }))

async function logSize(storage) {
  const log = await storage.afterKill().open('vault.db-wal')
  return log.size()
}

test('the log of a big write shrinks at the next write, and that of a killed one at the next close', async () => {
  const storage = faultyStorage()
  const db = await openTestDatabase({ storage })
  let killed
  storage.fault = () => {
    if (storage.used() > 8 * MB) killed ??= storage.afterKill()
  }
  await db.records.createMany({ label: 't', data: big, options: { returnResult: false } })
  expect(await logSize(killed)).toBeGreaterThan(4 * MB)

  const survivor = await openTestDatabase({ storage: killed })
  expect([await db.records.count(), await survivor.records.count()]).toEqual([24, 0])
  await db.records.create('t', {})
  expect(await logSize(storage)).toBeLessThanOrEqual(4 * MB)
  await survivor.close()
  expect(await logSize(killed)).toBeLessThan(MB)
})

test("bytes that were read stay right when SQLite's memory grows, and so do later reads", async () => {
  const bytes = Uint8Array.from({ length: 5000 }, (_, i) => i % 251)
  const first = await openTestDatabase()
  await first.records.createMany({ label: 't', data: ['a', 'b'].map((__id) => ({ __id, bytes })) })
  const db = await first.reopen()
  const early = await db.records.findById('a')

  const { c, heap } = await testSqlite()
  const size = heap.bytes.length
  c.sqlite3_free(heap.allocate(size))
  expect(heap.bytes.length).toBeGreaterThan(size)

  await db.records.create('t', { bytes }, { id: 'c' })
  const later = [await db.records.findById(['a', 'b']), await (await db.reopen()).records.findById(['c'])]
  expect([early, ...later.flatMap(({ data }) => data)].map((record) => record.bytes)).toEqual(Array(4).fill(bytes))
})
