import { fails } from '@coffer/engine/testing/fails'
import { expect, test } from 'vitest'
import { reactive, ref } from 'vue'
import { openForTest, temporaryDirectory } from '../testing/open-for-test.ts'

test("a handle can be destructured and mixed with Vue's state, and shows no internal method", async () => {
  const db = await openForTest()
  const { records, sql } = ref(db).value
  await records.create('a', reactive({ n: 4, nested: [{ at: new Date(0) }] }))
  expect(await db.with(reactive({ actor: 'ann' })).records.count()).toBe(1)
  expect((await sql('SELECT n FROM a')).data).toEqual([{ n: 4 }])
  expect([db.internal, db.then, db.commit]).toEqual([undefined, undefined, undefined])
})

test('with refuses a misspelt option, and ignores later changes to its options', async () => {
  const db = await openForTest()
  expect(() => db.with({ tokn: 'x' })).toThrow(/Did you mean "token"/)
  await db.workspaces.create('other')
  const options = { workspace: 'other' }
  const other = db.with(options)
  options.workspace = 'main'
  expect((await other.info()).workspace).toBe('other')
})

test('a token that is undefined by mistake does not give the handle of the owner', async () => {
  const db = await openForTest()
  await fails(db.with({ token: undefined }).records.count(), 'UNAUTHORIZED')
})

test("signal and onProgress are options, but never when they are a record's fields", async () => {
  const db = await openForTest()
  const signal = AbortSignal.abort()
  await fails(db.records.create({ label: 'a', data: {}, options: { signal } }), 'ABORTED')
  await fails(db.collection('a').create({}, { signal }), 'ABORTED')
  await fails(db.records.create('a', { signal }), 'VALIDATION_ERROR', /^signal is a/)
  await fails(db.collection('a').create({ onProgress() {} }), 'VALIDATION_ERROR', /^onProgress is a function/)
  expect(await db.records.count()).toBe(0)
})

test('a transaction inside another joins it, and its failure undoes both', async () => {
  const db = await openForTest()
  await db.transaction((tx) => tx.transaction((inner) => inner.records.create('a', { n: 1 })))
  const swallowing = db.transaction(async (tx) => {
    await tx.records.create('a', { n: 2 })
    await tx.transaction(() => Promise.reject(new Error('inner'))).catch(() => {})
  })
  await fails(swallowing, 'TRANSACTION_CLOSED')
  expect((await db.records.find()).data).toMatchObject([{ n: 1 }])
})

test('a callback may roll its transaction back itself, and a handle made from tx stays inside it', async () => {
  const db = await openForTest()
  const result = await db.transaction(async (tx) => {
    await tx.with({ actor: 'ann' }).collection('a').create({})
    await tx.rollback()
    return 'thought better'
  })
  expect([result, await db.records.count()]).toEqual(['thought better', 0])
})

test('after a hand-over, a statement of a lost begin! is refused and does not commit by itself', async () => {
  const directory = temporaryDirectory()
  const leader = await openForTest({ directory, collections: { a: {} } })
  const follower = await openForTest({ directory })
  await follower.bucket('begin!;')
  await follower.bucket('insert into a (n: 1);')
  await leader.close()
  await fails(follower.bucket('insert into a (n: 2);'), 'TRANSACTION_CLOSED')
  expect(await follower.records.count()).toBe(0)
})
