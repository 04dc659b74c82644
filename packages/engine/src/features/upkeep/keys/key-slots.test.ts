import { memoryStorage, randomBytes } from '@coffer/vault'
import { expect, test, vi } from 'vitest'
import { fails } from '../../../testing/fails.ts'
import { faultyStorage } from '../../../testing/faulty-storage.ts'
import { openTestDatabase, testCredential } from '../../../testing/open-test-database.ts'
import { readWhole } from '../../../testing/raw-vault.ts'

const kindsOf = async (db) => (await db.keys.list()).data.map(({ kind }) => kind)
const costOf = async (db) => (await db.keys.list()).data.find(({ kind }) => kind === 'passphrase').kdf

test('an added key opens the database until it is removed, and so does all that opened it before', async () => {
  const db = await openTestDatabase({ passphrase: 'p' })
  await db.records.create('t', { n: 1 }, { id: 'a' })
  const [laptop, phone] = [randomBytes(32), randomBytes(32)]
  const added = await db.keys.add({ name: 'my laptop', secret: laptop })
  await db.keys.add({ name: 'phone', secret: phone })
  expect(added).toEqual({
    id: expect.stringMatching(/^key_/),
    kind: 'key',
    name: 'my laptop',
    createdAt: expect.any(String),
  })
  expect(await db.keys.list()).toMatchObject({ total: 3, data: [{ id: 'passphrase' }, added, { name: 'phone' }] })

  const opened = await db.reopen({ credential: { key: laptop } })
  expect(Buffer.from(await readWhole(db.storage, 'vault.db')).includes('my laptop')).toBe(false)
  await opened.keys.remove(added.id)
  await opened.records.create('t', { n: 2 }, { id: 'b' })
  const refusal = await opened.reopen({ credential: { key: laptop } }).catch((error) => error)
  expect(refusal).toMatchObject({ code: 'WRONG_KEY', details: { accepts: ['passphrase', 'key'] } })
  for (const credential of [{ key: phone }, { passphrase: 'p' }]) {
    const other = await db.reopen({ credential })
    expect((await other.records.findById(['a', 'b'])).data.map(({ n }) => n)).toEqual([1, 2])
    await other.close()
  }
})

test('a key can create a database, and the last credential cannot be removed', async () => {
  const db = await openTestDatabase({ credential: { key: randomBytes(32) } })
  const [only] = (await db.keys.list()).data
  expect((await db.info()).protection).toBe('key')
  await fails(db.keys.remove(only.id), 'CONFLICT', /last credential/)
  await fails(db.keys.remove('key_0'), 'NOT_FOUND')
  await db.changePassphrase('p')
  const outcomes = await Promise.allSettled([db.keys.remove(only.id), db.keys.remove('passphrase')])
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected'])
  expect(await kindsOf(await db.reopen({ credential: { passphrase: 'p' } }))).toEqual(['passphrase'])
})

test('a secret must be 32 bytes, and is one key at most', async () => {
  const db = await openTestDatabase()
  for (const secret of ['x'.repeat(32), randomBytes(31), new Uint8Array(32), null])
    await fails(db.keys.add({ name: 'k', secret }), 'VALIDATION_ERROR', /random/)
  const secret = randomBytes(32)
  const added = await db.keys.add({ name: 'k', secret })
  expect(await db.keys.add({ name: 'k', secret })).toEqual(added)
  await fails(db.keys.add({ name: 'other', secret }), 'CONFLICT', /"k" already/)
  await fails(
    db.transaction((tx) => tx.keys.remove(added.id)),
    'VALIDATION_ERROR',
    /transaction/,
  )
  expect(await kindsOf(db)).toEqual(['device', 'key'])
})

test('the device key is removed once nothing takes it, at the latest by the next open', async () => {
  const forgetDeviceKey = vi.fn().mockRejectedValueOnce(new Error('busy')).mockResolvedValue(undefined)
  const db = await openTestDatabase({ forgetDeviceKey })
  await db.keys.add({ name: 'k', secret: randomBytes(32) })
  expect(forgetDeviceKey).not.toHaveBeenCalled()
  await db.changePassphrase('p')
  expect(db.events).toContainEqual({
    type: 'error',
    error: expect.objectContaining({ details: { task: 'removing the device key' } }),
  })
  await (await db.reopen({ passphrase: 'p' })).close()
  expect(forgetDeviceKey).toHaveBeenCalledTimes(2)
  await fails(db.reopen({ credential: testCredential }), 'WRONG_KEY')
})

test('a new passphrase costs 64 MiB and 3 passes, and a weaker one is raised unless `kdf` asks for it', async () => {
  let db = await openTestDatabase({ passphrase: 'p', kdf: { memory: 16, passes: 4 } })
  await db.records.create('t', {})
  db = await db.reopen({ kdf: { memory: 8, passes: 1 } })
  expect(await costOf(db)).toEqual({ memory: 16, passes: 4 })
  db = await db.reopen({ kdf: { memory: 32, passes: 1 } })
  expect(await costOf(db)).toEqual({ memory: 32, passes: 4 })
  await db.changePassphrase('p')
  db = await db.reopen({ kdf: undefined })
  expect([await costOf(db), await db.records.count()]).toEqual([{ memory: 65_536, passes: 3 }, 1])
  await fails(db.changePassphrase('p', { kdf: { memory: 2 ** 30, passes: 1 } }), 'VALIDATION_ERROR', /kdf.memory/)
})

test('if the cost cannot be raised, the database opens and says so', async () => {
  const storage = faultyStorage()
  await (await openTestDatabase({ storage, passphrase: 'p' })).close()
  storage.fault = (operation) => (operation === 'write' ? 'fail' : undefined)
  const db = await openTestDatabase({ storage, passphrase: 'p', kdf: { memory: 16, passes: 1 } })
  expect(db.events[0].error.message).toMatch(/raising the cost/)
  expect(await costOf(db)).toEqual({ memory: 8, passes: 1 })
})

test('a change that is aborted changes nothing', async () => {
  const db = await openTestDatabase({ passphrase: 'p' })
  const signal = AbortSignal.abort()
  await fails(db.changePassphrase('next', { signal }), 'ABORTED')
  await fails(db.keys.add({ name: 'k', secret: randomBytes(32), signal }), 'ABORTED')
  expect(await kindsOf(await db.reopen())).toEqual(['passphrase'])
})

test('the trail says so when a change that it has noted is not made', async () => {
  const db = await openTestDatabase()
  const secret = randomBytes(32)
  await db.keys.add({ name: 'first', secret })
  await fails(db.keys.add({ name: 'second', secret }), 'CONFLICT')
  expect((await db.audit.list({ order: 'desc', limit: 3 })).data).toMatchObject([
    { operation: 'key_change_failed', details: { operation: 'add_key', code: 'CONFLICT' } },
    { operation: 'add_key' },
    { operation: 'add_key' },
  ])
})

test('each ticket that clients are given opens the header that a crash at that moment would leave', async () => {
  const storage = faultyStorage()
  const db = await openTestDatabase({ storage, passphrase: 'p' })
  const first = db.engine.ticket
  const crashes = []
  storage.fault = (operation) => {
    if (operation === 'flush')
      crashes.push([storage.afterKill(), db.events.findLast(({ type }) => type === 'ticket')?.ticket ?? first])
  }
  await db.changePassphrase('next')
  storage.fault = () => undefined
  expect(crashes.length).toBeGreaterThan(2)
  for (const [left, ticket] of crashes)
    await (await openTestDatabase({ storage: left, credential: { ticket } })).close()
  await fails(db.reopen({ credential: { ticket: first } }), 'WRONG_KEY', /Open the database again/)
})

test('a recovery key or a ticket creates no database', async () => {
  for (const credential of [{ recoveryKey: 'a'.repeat(40) }, { ticket: randomBytes(32) }])
    await fails(openTestDatabase({ storage: memoryStorage(), credential }), 'NOT_FOUND')
})

test("a slot's key outlasts rotations and other credentials, but not its own", async () => {
  const keys = []
  const db = await openTestDatabase({ credential: { passphrase: 'p', onSlotKey: (key) => keys.push(key) } })
  await db.keys.remove((await db.keys.add({ name: 'k', secret: randomBytes(32) })).id)
  await db.rotateKeys()
  const opened = await db.reopen({ credential: keys[0] })
  await opened.changePassphrase('p')
  await fails(opened.reopen(), 'WRONG_KEY', /Open the database again/)
})
