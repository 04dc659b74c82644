import fs from 'node:fs'
import { fails } from '@coffer/engine/testing/fails'
import { expect, test } from 'vitest'
import { destroy, listDatabases, open, restore } from '../node.ts'
import { openForTest, temporaryDirectory } from '../testing/open-for-test.ts'

const up = () => {}

test.each([
  [{ passphrse: 'x' }, /Did you mean "passphrase"/],
  [{ passphrase: null }, /passphrase must be text/],
  [{ passphrase: '' }, /empty/],
  [{ passphrase: 'a', recoveryKey: 'b' }, /not both/],
  [{ storage: 'disk' }, /storage must be one of/],
  [{ memoryLimit: -1 }, /memoryLimit/],
  [{ embedder: { model: 'm', dimensions: 2 } }, /embedder.embed must be a function/],
  [{ migrations: [{ name: 'a' }] }, /migrations\[0\].up/],
  [{ migrations: ['a', 'a'].map((name) => ({ name, up })) }, /Two migrations/],
])('open refuses %j and creates nothing', async (options, message) => {
  const directory = temporaryDirectory()
  await fails(open('db', { directory, ...options }), 'VALIDATION_ERROR', message)
  expect(fs.readdirSync(directory)).toEqual([])
})

test('any name is a database of its own, inside the directory', async () => {
  const directory = temporaryDirectory()
  const names = ['..', '../out', 'Notes', '__proto__', 'notes', 'å 😀']
  for (const name of names) await (await open(name, { directory })).close()
  expect(await listDatabases({ directory })).toEqual(names)
  await fails(open('é'.repeat(200), { directory }), 'LIMIT_EXCEEDED')
  for (const name of [...names, 'never made']) await destroy(name, { directory })
  expect(fs.readdirSync(directory)).toEqual([])
})

test('open creates its workspace, and applies its collections there', async () => {
  const options = { directory: temporaryDirectory(), workspace: 'team', collections: { a: { unique: ['n'] } } }
  const [db] = await Promise.all([openForTest(options), openForTest(options)])
  expect((await db.collections.get('a')).unique).toEqual(['n'])
  expect((await db.with({ workspace: 'main' }).collections.list()).total).toBe(0)
})

test('a failed open releases the lock, and a recovery key creates no database', async () => {
  const directory = temporaryDirectory()
  await fails(openForTest({ directory, recoveryKey: 'a'.repeat(40) }), 'NOT_FOUND')
  expect(await listDatabases({ directory })).toEqual([])
  await fails(openForTest({ directory, collections: { a: { indexs: [] } } }), 'VALIDATION_ERROR')
  expect((await (await openForTest({ directory })).info()).storage).toBe('file')
})

test('restore refuses a name that is taken, whether it is open or not, and a wrong passphrase leaves nothing', async () => {
  const directory = temporaryDirectory()
  const db = await openForTest({ directory })
  const backup = await db.backup({ passphrase: 'right' })
  await fails(restore('test', backup, { directory, passphrase: 'right' }), 'CONFLICT')
  await db.close()
  await fails(restore('test', await backup.arrayBuffer(), { directory, passphrase: 'right' }), 'CONFLICT')
  await fails(restore('copy', backup, { directory, passphrase: 'wrong' }), 'WRONG_KEY')
  expect(await listDatabases({ directory })).toEqual(['test'])
})

test('two databases in memory share nothing', async () => {
  await (await openForTest()).records.create('a', {})
  const other = await openForTest()
  expect([await other.records.count(), await other.persist()]).toEqual([0, false])
})

test('destroying a database in memory leaves a stored one of that name alone', async () => {
  const directory = temporaryDirectory()
  await openForTest({ directory })
  await destroy('test', { directory, storage: 'memory' })
  expect(await listDatabases({ directory })).toEqual(['test'])
})
