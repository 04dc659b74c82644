import { fails } from '@coffer/engine/testing/fails'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { openForTest } from '../testing/open-for-test.ts'

const Task = z
  .strictObject({ title: z.string().trim().min(1), done: z.boolean().default(false), from: z.number(), to: z.number() })
  .refine((task) => task.from <= task.to, { path: ['to'], message: 'must not be before from' })

const task = { title: ' write ', from: 1, to: 2 }

test("a collection handle neither sees nor touches another collection's record", async () => {
  const db = await openForTest()
  const { __id } = await db.records.create('theirs', { n: 1 })
  const ours = db.collection('ours')
  expect([await ours.findById(__id), await ours.findById([__id])]).toEqual([null, { data: [], total: 0 }])
  await fails(ours.update(__id, { n: 2 }), 'NOT_FOUND')
  await fails(ours.set(__id, { n: 2 }), 'NOT_FOUND')
  expect(await ours.deleteById(__id)).toEqual({ deleted: 0 })
  expect(await ours.count({ labels: ['theirs'] })).toBe(0)
  expect(await db.records.findById(__id)).toMatchObject({ n: 1, __version: 1 })
})

test('a delete whose condition is undefined by mistake deletes nothing', async () => {
  const notes = (await openForTest()).collection('notes')
  await notes.createMany([{ n: 1 }, { n: 2 }])
  await fails(notes.delete(), 'VALIDATION_ERROR')
  await fails(notes.delete({ where: undefined }), 'VALIDATION_ERROR')
  await fails(notes.delete({ where: { $or: [{ n: undefined }] } }), 'VALIDATION_ERROR', /where\.\$or\[0\]\.n/)
  expect(await notes.delete({})).toEqual({ deleted: 2 })
})

test('a search for a value that is undefined by mistake does not find just any record', async () => {
  const people = (await openForTest()).collection('people')
  await people.create({ email: 'ann@example.test' })
  await fails(people.findOne({ where: { email: undefined } }), 'VALIDATION_ERROR', /where\.email is undefined/)
  await fails(people.count({ where: { age: { $gt: undefined } } }), 'VALIDATION_ERROR')
  expect(await people.count({ where: undefined })).toBe(1)
})

test('a collection imports, upserts and exports under its own label', async () => {
  const notes = (await openForTest()).collection('notes')
  await notes.importCsv('n,text\n1,a')
  await notes.importJson([{ n: 2, text: 'b' }])
  await notes.upsert({ n: 1, text: 'c' }, { mergeBy: ['n'] })
  const exported = JSON.parse(await (await notes.export({}, { format: 'json' })).text())
  expect(exported.map(({ text }) => text)).toEqual(['c', 'b'])
})

test('a Standard Schema shapes what is stored, and names the row and field that it refuses', async () => {
  const tasks = (await openForTest()).collection('tasks', Task)
  const stored = await tasks.create(task)
  expect(stored).toMatchObject({ title: 'write', done: false })
  expect(await tasks.set(stored, { ...stored, to: 9 })).toMatchObject({ to: 9, __version: 2 })
  await fails(tasks.createMany([task, { ...task, title: 5 }]), 'VALIDATION_ERROR', /^tasks, record 2: title: /)
  expect(await tasks.count()).toBe(1)
})

test('an asynchronous schema is awaited', async () => {
  const schema = z.object({ n: z.number().refine(async (n) => n > 0) })
  const numbers = (await openForTest()).collection('numbers', schema)
  await fails(numbers.create({ n: 0 }), 'VALIDATION_ERROR')
  expect((await numbers.createMany([{ n: 1 }])).data).toMatchObject([{ n: 1 }])
})

test('a patch is judged together with the stored record', async () => {
  const tasks = (await openForTest()).collection('tasks', Task)
  const { __id } = await tasks.create({ ...task, done: true })
  await fails(tasks.update(__id, { from: 3 }), 'VALIDATION_ERROR', /to: must not be before from/)
  expect(await tasks.update(__id, { title: ' read ' })).toMatchObject({ title: 'read', done: true, from: 1 })
})

test('a field that the handle cannot see is not held against a patch', async () => {
  const db = await openForTest({ collections: { tasks: { fields: [{ name: 'from', visibility: 'PRIVATE' }] } } })
  const tasks = db.collection('tasks', Task)
  const { __id } = await tasks.create(task)
  expect((await tasks.update(__id, { done: true })).done).toBe(true)
  await fails(tasks.update(__id, { done: 'yes' }), 'VALIDATION_ERROR', /done/)
})
