import { PageFile } from '@coffer/vault/page-file'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { openTestDatabase } from '../../testing/open-test-database.ts'

const SIZE = 1500
const SCATTERED = Array.from({ length: 10 }, (_, i) => `p${i * 150}`)
const vectorOf = (n) => [1, n % 150, n / SIZE]
const nearest = (more?) => ({ label: 'p', propertyName: 'name', queryVector: vectorOf(0), limit: 10, ...more })

/** Each gives the ten scattered records. */
const READS = {
  'a list of ids': (db) => db.records.findById(SCATTERED),
  'a filter': (db) => db.records.find({ labels: ['p'], where: { group: 0 } }),
  'a text search': (db) => db.records.search('p', 'word0', { limit: 50 }),
  'a vector search': (db) => db.ai.search(nearest()),
  'a vector search with a filter': (db) => db.ai.search(nearest({ where: { group: 0 }, limit: 50 })),
  'a walk along links': (db) => db.records.find({ labels: ['p'], where: { group: 0, c: { n: { $gte: 0 } } } }),
}

let db
beforeAll(async () => {
  db = await openTestDatabase({ collections: { p: { fields: [{ name: 'name', analyzed: true }] } } })
  await db.ai.indexes.create({
    label: 'p',
    propertyName: 'name',
    external: true,
    dimensions: 3,
    similarityFunction: 'euclidean',
  })
  const numbers = [...Array(SIZE).keys()]
  const parentOf = (n) => ({
    __id: `p${n}`,
    name: `word${n % 150}`,
    group: n % 150,
    __vectors: [{ propertyName: 'name', vector: vectorOf(n) }],
  })
  await db.records.createMany({ label: 'p', data: numbers.map(parentOf) })
  await db.records.createMany({ label: 'c', data: numbers.map((n) => ({ __id: `c${n}`, n })) })
  for (const id of SCATTERED) await db.records.attach({ source: id, target: id.replace('p', 'c') })
  await db.checkpoint()
  return () => db.close()
})

test.each(Object.entries(READS))('after a restart, %s opens its pages with WebCrypto', async (_, read) => {
  db = await db.reopen()
  const inJavaScript = vi.spyOn(PageFile.prototype, 'readNow')
  onTestFinished(() => inJavaScript.mockRestore())
  const { data } = await read(db)
  expect(data.map(({ __id }) => __id).sort()).toEqual(SCATTERED.toSorted())
  expect(inJavaScript).not.toHaveBeenCalled()
})
