import { seededRandom } from '@coffer/vector/seeded-random'
import { expect, test } from 'vitest'
import { fails } from '../testing/fails.ts'
import { faultyStorage } from '../testing/faulty-storage.ts'
import { openTestDatabase } from '../testing/open-test-database.ts'

const IDS = ['a', 'b', 'c', 'many0', 'many59', 'owned']
const many = Array.from({ length: 60 }, (_, n) => ({ __id: `many${n}`, n, pad: 'x'.repeat(900) }))

/** Each step, with what it does to a model of `n` by id. `db.current` is replaced by a reopen. */
const STEPS = [
  [(db) => db.records.create('t', { n: 1 }, { id: 'a' }), { a: 1 }],
  [(db) => db.records.createMany({ label: 't', data: many }), { many0: 0, many59: 59 }],
  [(db) => db.checkpoint(), {}],
  [(db) => db.collections.upsert('t', { indexes: ['n'] }), {}],
  [
    (db) =>
      db.transaction(async (tx) => {
        await tx.records.upsert({ label: 't', data: { n: 2 }, options: { id: 'a' } })
        await tx.records.create('t', { n: 3 }, { id: 'b' })
        await tx.records.deleteById('many0')
      }),
    { a: 2, b: 3, many0: undefined },
  ],
  [(db) => db.rotateKeys(), {}],
  [(db) => db.workspaces.create('w').then(() => db.workspaces.delete('w')), {}],
  [(db) => db.records.create('t', { n: 4 }, { id: 'c' }), { c: 4 }],
]

const stateOf = async (db) => Object.fromEntries((await db.records.findById(IDS)).data.map(({ __id, n }) => [__id, n]))

/** Goes on past a failure, with a reopen halfway so that reads reach the files. `watch` is told what may be stored. */
async function runWorkload(storage, watch = () => {}) {
  const errors = []
  const opened = async () => {
    for (;;) {
      const db = await openTestDatabase({ storage }).catch((error) => void errors.push(error))
      if (db) return db
      expect(errors.length).toBeLessThan(3)
    }
  }
  let model = {}
  watch([model])
  let db = await opened()
  for (const [i, [run, effect]] of STEPS.entries()) {
    watch([model, { ...model, ...effect }])
    await run(db).then(
      () => {
        model = { ...model, ...effect }
      },
      (error) => errors.push(error),
    )
    watch([model])
    if (i === 2) db = await db.close().then(opened)
  }
  return { db, model, errors }
}

async function expectWhole(storage, models) {
  const db = await openTestDatabase({ storage })
  expect(models).toContainEqual(await stateOf(db))
  expect(await db.audit.verify()).toMatchObject({ ok: true })
  await db.close()
}

test.each(['fail', 'short'])(
  'whichever read, write or flush is made to %s, the error is clear and the data whole',
  async (how) => {
    let failed = 0
    for (let n = 1, reached = true; reached; n++) {
      const storage = faultyStorage()
      let count = 0
      storage.fault = () => (++count === n ? how : undefined)
      const { db, model, errors } = await runWorkload(storage)
      reached = count >= n
      storage.fault = () => undefined
      for (const { code, message } of errors)
        expect(`${code} ${message}`, `operation ${n}`).toMatch(/^(STORAGE_UNAVAILABLE|QUOTA_EXCEEDED) /)
      failed += errors.length
      expect(await stateOf(db), `operation ${n}`).toEqual(model)
      await expectWhole(storage.afterKill(), [model])
      await db.close()
    }
    expect(failed).toBeGreaterThan(20)
  },
  180_000,
)

test('a power cut at any write or flush loses nothing that was acknowledged, and leaves no half', async () => {
  const storage = faultyStorage()
  const random = seededRandom(1)
  const cuts = []
  let allowed
  storage.fault = (operation) => {
    for (let i = 0; operation !== 'read' && i < (process.env.COFFER_FAULTS === 'long' ? 20 : 2); i++)
      cuts.push([storage.afterPowerCut(random), allowed])
  }
  const { db } = await runWorkload(storage, (models) => {
    allowed = models
  })
  await db.close()
  expect(cuts.length).toBeGreaterThan(100)
  for (const [left, models] of cuts) await expectWhole(left, models)
}, 600_000)

test.each([200, 30_000])(
  'on a full disk a write of %i bytes is undone, and reads and deletes still work',
  async (size) => {
    const storage = faultyStorage()
    let db = await openTestDatabase({ storage })
    storage.quota = storage.used() + 600_000
    const add = (id) => db.records.create('t', { pad: 'x'.repeat(size) }, { id })
    const ids = []
    await fails(
      (async () => {
        for (;;) ids.push((await add(`r${ids.length}`)).__id)
      })(),
      'QUOTA_EXCEEDED',
    )
    db = await db.reopen()
    expect((await db.records.findById(ids)).total).toBe(ids.length)
    expect((await db.info()).records).toBe(ids.length)
    for (let at = 0, step = size > 1000 ? 1 : 50; at < ids.length; at += step)
      await db.records.deleteById(ids.slice(at, at + step))
    expect((await add('again')).__id).toBe('again')
    expect((await db.audit.verify()).ok).toBe(true)
  },
)
