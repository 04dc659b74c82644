import { memoryStorage, restoreVault } from '@coffer/vault'
import { expect, onTestFinished, test, vi } from 'vitest'
import { StagedParts } from '../../storage/commits/staged-parts.ts'
import { copyOf } from '../../testing/copy-storage.ts'
import { faultyStorage } from '../../testing/faulty-storage.ts'
import { openTestDatabase, testSqlite } from '../../testing/open-test-database.ts'

/** So small that each piece of a file is a part. */
const SMALL = { memoryLimit: 100_000 }
const ROWS = 300
const PEOPLE = { people: { unique: ['email'], history: true, fields: [{ name: 'name', analyzed: true }] } }

const line = (i, name = `name${i}`) => `${i % 250}@example.com,${name},${'x'.repeat(3000)}\n`
const csv = (count = ROWS) => `email,name,note\n${Array.from({ length: count }, (_, i) => line(i)).join('')}`
const merging = (db, data = csv()) => db.records.importCsv({ label: 'people', data, options: { mergeBy: ['email'] } })
const people = async (db) => (await db.sql('SELECT email, name, __version FROM people ORDER BY email')).data

/** Calls `look` after each part is on the disk. */
function afterEachPart(look = () => {}) {
  const { add } = StagedParts.prototype
  const spy = vi.spyOn(StagedParts.prototype, 'add').mockImplementation(async function (...args) {
    await add.apply(this, args)
    await look()
  })
  onTestFinished(() => spy.mockRestore())
  return spy
}

async function withAnn(options) {
  const db = await openTestDatabase({ collections: PEOPLE, ...options })
  await db.records.create('people', { email: '3@example.com', name: 'ann' }, { id: 'ann' })
  return db
}

test('an import in parts gives what one in memory does, also after a restart and without its segments', async () => {
  const whole = await withAnn()
  const result = await merging(whole)
  const expected = await people(whole)
  const parts = afterEachPart()
  const db = await withAnn(SMALL)
  expect((await db.records.search('people', 'ann')).total).toBe(1)
  expect(await merging(db)).toEqual(result)
  expect(parts.mock.calls.length).toBeGreaterThan(2)
  const crashed = await copyOf(db.storage)
  const bare = await copyOf(db.storage)
  for (const name of await bare.list()) if (name.startsWith('segments')) await bare.remove(name)

  async function check(one) {
    expect(await people(one)).toEqual(expected)
    expect((await one.records.search('people', 'name253')).data).toMatchObject([{ __id: 'ann', __version: 3 }])
    expect(await one.audit.verify()).toMatchObject({ ok: true })
    await expect(one.records.create('people', { email: '7@example.com' })).rejects.toMatchObject({ code: 'CONFLICT' })
  }
  await check(db)
  await check(await db.reopen())
  for (const storage of [crashed, bare]) await check(await openTestDatabase({ storage }))
})

test('no reader and no crash sees a part of it', async () => {
  const db = await withAnn(SMALL)
  const before = await people(db)
  const verdicts = []
  const seen = []
  afterEachPart(async () => {
    const crashed = await openTestDatabase({ storage: await copyOf(db.storage) })
    seen.push(await people(db.with({})), await people(crashed))
    // It is audited itself, so its answer waits for the import.
    verdicts.push(db.audit.verify(), await crashed.audit.verify())
  })
  await merging(db)
  for (const verdict of await Promise.all(verdicts)) expect(verdict).toMatchObject({ ok: true })
  expect(seen.length).toBeGreaterThan(4)
  for (const rows of seen) expect(rows).toEqual(before)
})

test('a bad last line or an abort leaves nothing, and later writes take its place', async () => {
  const db = await withAnn(SMALL)
  const before = await people(db)
  const aborter = new AbortController()
  let onPart = () => {}
  const parts = afterEachPart(() => onPart())
  const clashing = db.records.importCsv({ label: 'people', data: csv().replace('3@', 'three@') })
  await expect(clashing).rejects.toMatchObject({ code: 'CONFLICT' })
  await expect(merging(db, `${csv()}"never closed`)).rejects.toMatchObject({ code: 'VALIDATION_ERROR' })
  onPart = () => aborter.abort()
  const aborted = db.records.importCsv({ label: 'other', data: csv(), options: { signal: aborter.signal } })
  await expect(aborted).rejects.toMatchObject({ code: 'ABORTED' })
  expect(parts.mock.calls.length).toBeGreaterThan(2)
  expect(await people(db)).toEqual(before)
  expect((await db.sql('SHOW TABLES')).data).toHaveLength(1)

  const data = Array.from({ length: 40 }, (_, i) => ({ email: `later${i}`, name: 'later' }))
  await db.records.createMany({ label: 'people', data })
  await db.checkpoint()
  expect((await db.records.find({ labels: ['people'], skip: 1 })).data).toMatchObject(data)
  expect(await db.audit.verify()).toMatchObject({ ok: true })
})

test('writes that are sent beside it neither fail with it nor go missing', async () => {
  const db = await withAnn(SMALL)
  const settled = await Promise.allSettled([
    db.records.create('notes', {}),
    db.records.importCsv({ label: 'people', data: csv().replace('3@', 'three@') }),
    db.records.create('notes', {}),
    merging(db),
    db.records.create('notes', {}),
  ])
  expect(settled.map(({ status }) => status === 'fulfilled')).toEqual([true, false, true, true, true])
  expect([await db.records.count({ labels: ['notes'] }), (await people(db)).length]).toEqual([3, 250])
})

test('live queries run again, and a feed that has no room for it is told so', async () => {
  const db = await withAnn(SMALL)
  const { reads: topics } = await db.request('records.find', [{ labels: ['people'], where: { name: 'name9' } }], {
    live: true,
  })
  const { position } = await db.internal.changes.read({ id: 'feed' })
  const parts = afterEachPart()
  await merging(db)
  expect(parts).toHaveBeenCalled()
  const announced = db.events.flatMap((event) => (event.type === 'changed' ? event.topics : []))
  expect(topics.some((topic) => announced.includes(topic))).toBe(true)
  expect(await db.internal.changes.read({ id: 'feed', position })).toMatchObject({ commits: [], missed: true })
})

test('a record may refer to one further on in the file', async () => {
  const references = { boss: { collection: 'people', key: 'email' } }
  const db = await openTestDatabase({ ...SMALL, collections: { people: { unique: ['email'], references } } })
  const data = csv(250)
    .replace('name,', 'boss,')
    .replace(/name\d+/g, '249@example.com')
  expect(await db.records.importCsv({ label: 'people', data })).toMatchObject({ total: 250 })
})

test('a disk that fills up refuses the whole of it, and takes it once there is room', async () => {
  const storage = faultyStorage()
  const db = await withAnn({ ...SMALL, storage })
  const before = await people(db)
  const parts = afterEachPart(() => {
    storage.quota = storage.used()
  })
  await expect(merging(db)).rejects.toMatchObject({ code: 'QUOTA_EXCEEDED' })
  expect(await people(db)).toEqual(before)
  parts.mockRestore()
  storage.quota = Number.POSITIVE_INFINITY
  await merging(db)
  expect(await people(await db.reopen())).toHaveLength(250)
})

test('a backup that is begun in its middle has all of it or none', async () => {
  const db = await withAnn({ ...SMALL, passphrase: 'correct horse' })
  async function backUp() {
    const id = await db.internal.backup.start({ passphrase: 'correct horse' })
    const chunks = []
    for (let chunk = await db.internal.backup.next(id); chunk; chunk = await db.internal.backup.next(id))
      chunks.push(chunk)
    return new Blob(chunks)
  }
  const backups = []
  afterEachPart(() => {
    backups.push(backUp())
    return Promise.race([backups.at(-1), new Promise((resolve) => setTimeout(resolve, 20))])
  })
  await merging(db)
  for (const backup of await Promise.all(backups)) {
    const options = { storage: memoryStorage(), passphrase: 'correct horse' }
    await restoreVault({ ...options, sqlite: testSqlite(), backup })
    const restored = await openTestDatabase(options)
    expect([1, 250]).toContain((await people(restored)).length)
    expect(await restored.audit.verify()).toMatchObject({ ok: true })
  }
})

test('closing in its middle waits for its end', async () => {
  const db = await withAnn(SMALL)
  let reopened
  afterEachPart(() => {
    reopened ??= db.reopen()
  })
  await merging(db)
  expect(await people(await reopened)).toHaveLength(250)
})

test('forgetting the owner of its records leaves none of them, nor of one that was abandoned', async () => {
  const db = await withAnn(SMALL)
  const { id } = await db.users.create({ username: 'ann' })
  const owned = (data) => db.records.importCsv({ label: 'owned', data, options: { ownerId: id } })
  const parts = afterEachPart()
  await expect(owned(`${csv()}"never closed`)).rejects.toMatchObject({ code: 'VALIDATION_ERROR' })
  await owned(csv())
  expect(parts.mock.calls.length).toBeGreaterThan(2)
  await db.users.forget(id)
  const later = await db.reopen()
  expect(await later.records.count({})).toBe(1)
  expect(await later.audit.verify()).toMatchObject({ ok: true })
})
