import { fails } from '@coffer/engine/testing/fails'
import { expect, test, vi } from 'vitest'
import { openForTest, temporaryDirectory } from '../testing/open-for-test.ts'

const logging = (name) => ({ name, up: (tx) => tx.records.create('log', { name }) })
const logOf = async (db) => (await db.records.find({ labels: ['log'] })).data.map(({ name }) => name)

test('migrations run in order and once, however many open at once and however soon they close', async () => {
  const options = { directory: temporaryDirectory(), migrations: ['z', 'a', 'm'].map(logging) }
  await Promise.all([1, 2, 3].map(() => openForTest(options).then((db) => db.close())))
  expect(await logOf(await openForTest(options))).toEqual(['z', 'a', 'm'])
})

test('a migration that throws is undone and named, and runs again at the next open', async () => {
  const directory = temporaryDirectory()
  const broken = {
    name: 'b',
    up: (tx) =>
      logging('b')
        .up(tx)
        .then(() => Promise.reject(new Error('a slip'))),
  }
  await expect(openForTest({ directory, migrations: [logging('a'), broken] })).rejects.toThrow('Migration "b": a slip')
  expect(await logOf(await openForTest({ directory, migrations: ['a', 'b'].map(logging) }))).toEqual(['a', 'b'])
})

test('a migration carries records from one strict schema to the next', async () => {
  const directory = temporaryDirectory()
  const only = (field) => ({
    people: { schema: { required: [field], properties: { [field]: {} }, additionalProperties: false } },
  })
  const old = await openForTest({ directory, collections: only('name') })
  const { __id } = await old.records.create('people', { name: 'Ann' })
  await old.close()

  const renaming = (up) =>
    openForTest({ directory, collections: only('fullName'), migrations: [{ name: 'rename', up }] })
  await fails(
    renaming(() => {}),
    'VALIDATION_ERROR',
    /^Migration "rename"/,
  )
  const db = await renaming((tx) => tx.collection('people').set(__id, { fullName: 'Ann' }))
  expect((await db.records.findById(__id)).fullName).toBe('Ann')
  await fails(db.records.create('people', { name: 'Bo' }), 'VALIDATION_ERROR')
})

test('older code is told to reload and changes nothing, and a tool with no migrations may still open', async () => {
  const directory = temporaryDirectory()
  const old = await openForTest({ directory, migrations: [] })
  const current = await openForTest({
    directory,
    migrations: [logging('a')],
    collections: { log: { indexes: ['name'] } },
  })
  await vi.waitFor(() => fails(old.records.count(), 'VERSION_TOO_NEW', /Reload/), 10_000)
  await fails(openForTest({ directory, migrations: [], collections: { log: { indexes: [] } } }), 'VERSION_TOO_NEW')
  expect((await current.collections.get('log')).indexes).toEqual(['name'])
  expect(await logOf(await openForTest({ directory }))).toEqual(['a'])
})
