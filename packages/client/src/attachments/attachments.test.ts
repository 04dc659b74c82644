import { createHash, randomBytes } from 'node:crypto'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { open } from '../node.ts'

let db
let id
beforeEach(async () => {
  db = await open('attachments', { storage: 'memory' })
  id = (await db.records.create('scans', {})).__id
})
afterEach(() => db.close())

const digest = (bytes) => createHash('sha256').update(new Uint8Array(bytes)).digest('hex')
const MB = 1 << 20

test.each([0, 1, MB, MB + 1, 3 * MB])('%i bytes come back the same, as a Blob and as a stream', async (size) => {
  const bytes = randomBytes(size)
  const put = await db.attachments.put(id, 'a/b.pdf', new Blob([bytes], { type: 'application/pdf' }))
  expect(put).toMatchObject({ recordId: id, name: 'a/b.pdf', type: 'application/pdf', size })
  const blob = await db.attachments.get(id, 'a/b.pdf')
  expect([blob.type, digest(await blob.arrayBuffer())]).toEqual(['application/pdf', digest(bytes)])
  expect(digest(await new Response(await db.attachments.stream(id, 'a/b.pdf')).arrayBuffer())).toBe(digest(bytes))
})

test('a stream that fails halfway leaves the old attachment as it was', async () => {
  await db.attachments.put(id, 'a', 'old')
  let sent = 0
  const failing = new ReadableStream({
    pull: (controller) => (sent++ < 3 ? controller.enqueue(new Uint8Array(MB)) : controller.error(new Error('cut'))),
  })
  await expect(db.attachments.put(id, 'a', failing)).rejects.toThrow('cut')
  expect(await (await db.attachments.get(id, 'a')).text()).toBe('old')
  expect((await db.backup({ passphrase: 'p' })).size).toBeLessThan(MB)
})

test('attachments roll back with a transaction, and go with their record', async () => {
  await db.attachments.put(id, 'kept', new Uint8Array(2 * MB))
  const undone = db.transaction(async (tx) => {
    await tx.attachments.put(id, 'undone', 'x')
    await tx.attachments.delete(id, 'kept')
    throw new Error('no')
  })
  await expect(undone).rejects.toThrow('no')
  expect((await db.attachments.list(id)).data.map(({ name }) => name)).toEqual(['kept'])
  await db.records.deleteById(id)
  await expect(db.attachments.get(id, 'kept')).rejects.toMatchObject({ code: 'NOT_FOUND' })
  expect((await db.backup({ passphrase: 'p' })).size).toBeLessThan(MB)
})
