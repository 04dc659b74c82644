import { describe, expect, onTestFinished, test } from 'vitest'
import { openTestDatabase } from '../../../testing/open-test-database.ts'

const c = (query) => [{ labels: ['c'], ...query }]
const TOP = { orderBy: { n: 'desc' }, limit: 2 }

const set = (target, data) => (db) => db.records.update({ target, data })
const add = (data) => (db) => db.records.create('c', data)
const remove = (id) => (db) => db.records.deleteById(id)

/** A call, the writes that must not run it again, and those that must. Records 1 to 6 have that `n`, and odd ones are open. */
const CASES = {
  'a count': ['records.count', c({}), [set('1', { note: 'x' })], [add({}), remove('1')]],
  'a count with a condition': [
    'records.count',
    c({ where: { n: { $gt: 3 } } }),
    [set('5', { n: 9 }), add({ n: 3 }), add({ n: 'text' }), remove('1')],
    [set('5', { n: 1 }), set('1', { n: [0, 4] }), add({ n: 4n }), remove('6')],
  ],
  'a range': [
    'records.find',
    c({ where: { n: { $gte: 3, $lt: 5 } } }),
    [add({ n: 2 }), add({ n: 5 }), add({ n: [7, 8] }), set('6', { n: 9 })],
    [add({ n: 3 }), add({ n: [0, 9] }), set('4', { n: 9 })],
  ],
  'a filter': [
    'records.find',
    c({ where: { state: 'open' } }),
    [set('2', { n: 9 }), add({ state: 'shut' }), remove('4')],
    [set('1', { note: 'x' }), set('2', { state: 'open' }), set('3', { state: null })],
  ],
  'a filter that no index could serve': [
    'records.find',
    c({ where: { state: { $contains: 'PE' } } }),
    [set('2', { n: 9 })],
    [add({ state: 'pending' })],
  ],
  'a full page': [
    'records.find',
    c({ ...TOP, total: false }),
    [set('1', { n: 4 }), add({ n: 5 }), add({}), remove('2')],
    [set('1', { n: 5 }), set('5', { note: 'x' }), remove('6')],
  ],
  'a full page with its total': ['records.find', c(TOP), [set('1', { n: 4 })], [add({ n: 0 }), remove('1')]],
  'a page that is not full': ['records.find', c({ ...TOP, limit: 9, total: false }), [], [add({})]],
  'a page that was skipped to': ['records.find', c({ ...TOP, skip: 2, total: false }), [remove('2')], [remove('6')]],
  'an include': [
    'records.find',
    c({ where: { n: 1 }, include: { kids: true } }),
    [(db) => db.records.create('kids', { cId: '2' })],
    [(db) => db.records.create('kids', { cId: '1' })],
  ],
  'a sum in SQL': [
    'sql',
    ["SELECT sum(n) FROM c WHERE state = 'open'"],
    [set('1', { note: 'x' }), set('2', { n: 0 })],
    [set('1', { n: 2 })],
  ],
  'metadata in SQL': ['sql', ['SELECT max(__version) FROM c'], [], [set('1', { note: 'x' })]],
  'a join': [
    'sql',
    ['SELECT a.n FROM c a JOIN c b ON a.n = b.n + 1 WHERE a.n = 6 AND b.n > 3'],
    [set('1', { n: 2 })],
    [set('5', { n: 4 }), add({ unseen: true })],
  ],
}

describe.each([
  ['no index', []],
  ['indexes', ['n', 'state']],
])('with %s', (_, indexes) => {
  test.each(Object.entries(CASES))(
    '%s runs again only for a change that could alter it',
    async (_, [method, args, spared, altering]) => {
      const collections = { c: { indexes }, kids: { references: { cId: { collection: 'c' } } } }
      const data = [1, 2, 3, 4, 5, 6].map((n) => ({ __id: `${n}`, n, state: n % 2 ? 'open' : 'shut' }))
      const db = await openTestDatabase({ collections })
      onTestFinished(() => db.close())
      const outcomes = []
      for (const write of [...spared, ...altering]) {
        await db.records.delete({ labels: ['kids', 'c'] })
        await db.records.createMany({ label: 'c', data })
        const { reads, error } = await db.request(method, args, { live: true })
        expect(error).toBeUndefined()
        db.events.length = 0
        await write(db)
        outcomes.push(db.events.some(({ topics }) => topics?.some((topic) => reads.includes(topic))))
      }
      expect(outcomes).toEqual([...spared.map(() => false), ...altering.map(() => true)])
    },
  )
})

test('a watch that was released is not announced', async () => {
  const db = await openTestDatabase({ collections: { c: {} } })
  const watched = async () =>
    (await db.request('records.count', c({}), { live: true })).reads.find((topic) => topic[0] === '?')
  const [released, kept] = [await watched(), await watched()]
  await db.internal.live.release(released)
  await db.records.create('c', {})
  expect(db.events.flatMap(({ topics }) => topics).filter((topic) => topic[0] === '?')).toEqual([kept])
  await db.close()
})
