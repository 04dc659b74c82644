import { derived, get } from 'svelte/store'
import { expect, test, vi } from 'vitest'
import { openForTest, temporaryDirectory } from '../testing/open-for-test.ts'

function watch(db, query) {
  const seen = { results: [], errors: [] }
  const stop = db.live(query).subscribe(
    (result) => seen.results.push(result),
    (error) => seen.errors.push(error.code ?? error.message),
  )
  const reaches = (value) =>
    vi.waitFor(() => expect(seen.results.at(-1)).toEqual(value), { timeout: 10_000, interval: 5 })
  const fails = (...codes) => vi.waitFor(() => expect(seen.errors).toEqual(codes), { timeout: 10_000, interval: 5 })
  return { ...seen, stop, reaches, fails }
}

const countOf = (label) => (read) => read.records.count({ labels: [label] })

test.each([
  ['the where object', countOf('a')],
  ['SQL', async (read) => (await read.sql('SELECT count() AS n FROM a')).data[0].n],
  ['the bucket language', async (read) => (await read.bucket('get * from a;')).data.length],
  ['the filter DSL', async (read) => (await read.collection('a').list()).meta.total],
  ['a narrowed handle', (read) => read.with({ actor: 'viewer' }).collection('a').count()],
])('a live query in %s runs again only when what it read has changed', async (_, query) => {
  const db = await openForTest({ collections: { a: {}, b: {} } })
  const [a, b] = [watch(db, query), watch(db, countOf('b'))]
  await a.reaches(0)
  await db.records.create('b', {})
  await b.reaches(1)
  await db.records.create('a', {})
  await a.reaches(1)
  expect(a.results).toEqual([0, 1])
})

test('a burst of writes gives few runs, and the last result is current', async () => {
  const db = await openForTest()
  const live = watch(db, countOf('a'))
  await live.reaches(0)
  for (let n = 0; n < 300; n++) await db.records.create('a', { n })
  await live.reaches(300)
  expect(live.results.length).toBeLessThan(40)
})

test('a write that lands while the query runs is not missed', async () => {
  const db = await openForTest()
  const live = watch(db, async (read) => {
    const count = await countOf('a')(read)
    if (count === 0) await db.records.create('a', {})
    return count
  })
  await live.reaches(1)
})

test('it sees a transaction only once it has committed', async () => {
  const db = await openForTest()
  const tx = await db.tx.begin()
  await tx.collection('a').createMany([{}, {}])
  const live = watch(tx, countOf('a'))
  await live.reaches(0)
  await tx.commit()
  await live.reaches(2)
})

test('it recovers from an error when what it needs appears', async () => {
  const db = await openForTest()
  const live = watch(db, async (read) => (await read.sql('SELECT n FROM later')).data)
  await live.fails('NOT_FOUND')
  await db.records.create('later', { n: 1 })
  await live.reaches([{ n: 1 }])
})

test('it may not write', async () => {
  const db = await openForTest()
  const live = watch(db, (read) => read.records.create('a', {}))
  await vi.waitFor(() => expect(live.errors).toHaveLength(1))
  expect(await db.records.count()).toBe(0)
})

test('it ends when its token is revoked', async () => {
  const db = await openForTest({ collections: { a: {} } })
  const grants = [{ scope: { workspaces: ['main'] }, permissions: ['read:records'] }]
  const { id, token } = await db.tokens.create({ name: 'reader', grants })
  const [limited, owner] = [watch(db.with({ token }), countOf('a')), watch(db, countOf('a'))]
  await limited.reaches(0)
  await db.tokens.revoke(id)
  await limited.fails('UNAUTHORIZED')
  await db.records.create('a', {})
  await owner.reaches(1)
  expect([limited.results, limited.errors]).toEqual([[0], ['UNAUTHORIZED']])
})

test('it goes on after a hand-over', async () => {
  const directory = temporaryDirectory()
  const leader = await openForTest({ directory })
  const follower = await openForTest({ directory })
  const live = watch(follower, countOf('a'))
  await leader.records.create('a', {})
  await live.reaches(1)
  await leader.close()
  await (await openForTest({ directory })).records.create('a', {})
  await live.reaches(2)
  expect(live.errors).toEqual([])
})

test('closing ends it quietly, and subscribing afterwards gives CLOSED', async () => {
  const db = await openForTest()
  const before = watch(db, countOf('a'))
  await before.reaches(0)
  await db.close()
  await watch(db, countOf('a')).fails('CLOSED')
  expect(before.errors).toEqual([])
})

test('it works as a Svelte store, and its subscribers share one run', async () => {
  const db = await openForTest()
  const query = vi.fn(countOf('a'))
  const count = db.live(query)
  const doubled = derived(count, (n) => n * 2)
  const stop = doubled.subscribe(() => {})
  await vi.waitFor(() => expect(get(count)).toBe(0))
  await db.records.create('a', {})
  await vi.waitFor(() => expect(get(doubled)).toBe(2))
  expect(query).toHaveBeenCalledTimes(2)
  stop()
  expect(get(count)).toBeUndefined()
})
