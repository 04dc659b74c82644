import { openTestDatabase } from '@coffer/engine/testing/open-test-database'
import { expect, test } from 'vitest'
import { inferSchema } from './infer-schema.ts'

test('an inferred schema passes the records that it came from, and refuses others', async () => {
  const data = [
    { name: 'a', at: new Date(0), address: { city: 'Oslo' }, scores: [1, null] },
    { name: 'b', at: new Date(1), address: null, big: 1n },
  ]
  const db = await openTestDatabase()
  await db.records.createMany({ label: 'people', data })
  await db.collections.upsert('people', { schema: inferSchema(data) })

  await expect(db.records.create('people', { ...data[0], address: { city: 1 } })).rejects.toThrow('address.city')
  await expect(db.records.create('people', { at: new Date(), address: null })).rejects.toThrow('name')
})
