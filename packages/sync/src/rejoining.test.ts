import fs from 'node:fs'
import { restore } from '@coffer/client/node'
import { describe, expect, test } from 'vitest'
import { agreed, appDevice, EITHER_ORDER } from './testing/app-devices.ts'
import { contents, meet, PASSPHRASE, useDevices } from './testing/devices.ts'
import { hasNats } from './testing/nats-server.ts'
import { streamState } from './testing/raw-stream.ts'
import { temporaryFolder } from './testing/temporary-folder.ts'

const options = { collections: { items: { merge: { stock: 'counter', tags: 'set', note: 'text' } } } }
const START = { title: 'first', extra: 1, stock: 10, tags: ['a', 'b'], note: 'one two three' }

const edit = (db, data, target = 'n') => db.records.update({ target, data })

async function fill(db) {
  await db.collection('items').createMany([{ __id: 'n', ...START }, { __id: 'gone' }])
  await db.records.create('drafts', { __id: 'draft' })
  await db.records.attach({ source: 'n', target: 'gone' })
  await db.attachments.put('gone', 'file', 'bytes')
  await db.attachments.put('n', 'file', 'bytes')
}

describe.skipIf(!hasNats)('a device that joins again', () => {
  const suite = useDevices()

  async function moveOn(...devices) {
    for (const db of devices) await db.offline()
    suite.channel += '-next'
  }

  describe.each(EITHER_ORDER)('in a new channel, %s,', (_, reconnect) => {
    test('brings back no old value, removed field, deleted row or dismissed conflict', async () => {
      const [a, stale] = await suite.apart(fill, options)
      for (const db of [a, stale]) await edit(db, { title: db.name })
      const { conflicts } = await agreed(a, stale)
      await stale.offline()
      await a.link.dismiss(conflicts[0].id)
      await a.records.set({ target: 'n', data: { title: 'last', stock: 7, tags: ['b'], note: 'one' } })
      await a.records.deleteById('gone')
      await a.attachments.delete('n', 'file')
      await a.collections.delete('drafts')
      // It has seen none of this happen, and must know of it all the same.
      const late = await suite.device(options)
      await meet(a, late)
      const expected = await contents(a)
      await moveOn(a, late)
      expect((await reconnect(late, stale)).conflicts).toEqual([])
      expect(await contents(stale)).toEqual(expected)
    })

    test('keeps the unsent changes of a stale device, and merges them by their rules', async () => {
      const [a, stale] = await suite.apart(fill, options)
      await edit(a, { title: 'last', stock: 9, tags: ['b'], note: 'one three' })
      await a.online()
      await edit(stale, { extra: 2, stock: 9, tags: ['a', 'b', 'c'], note: 'one two three four' })
      await moveOn(a)
      const { records, conflicts } = await reconnect(a, stale)
      expect([records.n, conflicts]).toEqual([
        { title: 'last', extra: 2, stock: 8, tags: ['b', 'c'], note: 'one three four' },
        [],
      ])
    })
  })

  test('is sent no tombstone that has been pruned', async () => {
    const a = await suite.device()
    await a.collection('items').createMany(Array.from({ length: 500 }, () => ({})))
    await a.online()
    await a.collection('items').delete({})
    await a.online()
    const sizeInNewChannel = () =>
      moveOn(a)
        .then(() => a.online())
        .then(async () => (await streamState(suite.options())).bytes)
    const before = await sizeInNewChannel()
    await a.audit.prune({ before: new Date() })
    expect(await sizeInNewChannel()).toBeLessThan(before / 5)
  })

  test('keeps what was deleted and changed after leave', async () => {
    const [a, b] = await suite.apart(fill, options)
    await a.link.leave()
    await a.records.deleteById(['gone', 'draft'])
    await a.collection('items').patch('n', { $unset: ['extra'], $inc: { stock: 1 } })
    await edit(b, { stock: 12 })
    const { extra: _, ...rest } = START
    expect(await agreed(b, a)).toEqual({ records: { n: { ...rest, stock: 13 } }, conflicts: [] })
  })

  describe.each([
    ['after the first sync', (db) => fill(db).then(() => db.online())],
    ['before the first sync', fill],
  ])('from a backup made %s', (_, prepare) => {
    async function restoredAfterMistake() {
      const a = await suite.device(options)
      await prepare(a)
      const backup = await a.backup({ passphrase: PASSPHRASE })
      await a.online()
      await a.records.deleteById('gone')
      await a.collections.delete('drafts')
      await edit(a, { title: 'newer' })
      await a.online()
      const directory = temporaryFolder()
      await restore('app', backup, { passphrase: PASSPHRASE, directory })
      return [a, await appDevice(suite, { ...options, passphrase: PASSPHRASE }, directory)]
    }

    test('lists the records that the channel has deleted', async () => {
      const [a, restored] = await restoredAfterMistake()
      const { records, conflicts } = await agreed(restored, a)
      const listed = conflicts.flatMap(({ kind, type, recordId }) => (kind === 'record' ? `${type} ${recordId}` : []))
      expect([Object.keys(records), listed.sort()]).toEqual([['n'], ['delete draft', 'delete gone']])
    })

    test('brings them back with all that hangs on them, once, if it is told to keep them', async () => {
      const [a, restored] = await restoredAfterMistake()
      await restored.online({ restored: 'keep' })
      const { records, conflicts } = await agreed(restored, a)
      expect([Object.keys(records), records.n.title, conflicts]).toEqual([['draft', 'gone', 'n'], 'newer', []])
      expect(await contents(a)).toMatchObject({ links: [{}], attachments: ['gone/file: bytes', 'n/file: bytes'] })
      await a.records.deleteById('gone')
      expect(await agreed(a, restored)).toMatchObject({ records: { draft: {}, n: {} }, conflicts: [] })
      expect(await restored.records.findById('gone')).toBe(null)
    })
  })

  test('a restored backup never brings a forgotten user back', async () => {
    const a = await suite.device()
    await a.users.create({ id: 'u', username: 'ann' })
    await a.records.create('notes', { text: 'hers' }, { ownerId: 'u' })
    await a.online()
    const [backup, directory] = [await a.backup({ passphrase: PASSPHRASE }), temporaryFolder()]
    await a.users.forget('u').then(() => a.online())
    await restore('app', backup, { passphrase: PASSPHRASE, directory })
    const restored = await appDevice(suite, { passphrase: PASSPHRASE }, directory)
    await restored.online({ restored: 'keep' })
    expect(await agreed(restored, a)).toEqual({ records: {}, conflicts: [] })
  })

  test.each(EITHER_ORDER)('an unsent count that is in a backup too is added once (%s)', async (_, reconnect) => {
    const [a] = await suite.apart(fill, options)
    await edit(a, { stock: 11 })
    const [backup, directory] = [await a.backup({ passphrase: PASSPHRASE }), temporaryFolder()]
    for (const stock of [12, 13, 14]) await edit(a, { stock })
    await restore('app', backup, { passphrase: PASSPHRASE, directory })
    const restored = await appDevice(suite, { ...options, passphrase: PASSPHRASE }, directory)
    for (const stock of [111, 211]) await edit(restored, { stock })
    expect((await reconnect(a, restored)).records.n.stock).toBe(214)
  })

  test.each([[[]], [[111]]])('so too where each has sent it to another channel, after edits to %j', async (edits) => {
    const [a] = await suite.apart(fill, options)
    await edit(a, { stock: 11 })
    const [backup, directory] = [await a.backup({ passphrase: PASSPHRASE }), temporaryFolder()]
    await edit(a, { stock: 13 })
    await a.online()
    await moveOn(a)
    await restore('app', backup, { passphrase: PASSPHRASE, directory })
    const restored = await appDevice(suite, { ...options, passphrase: PASSPHRASE }, directory)
    for (const stock of edits) await edit(restored, { stock })
    expect((await agreed(restored, a)).records.n.stock).toBe((edits[0] ?? 11) + 2)
  })

  test('two histories that each added the same to a counter, and then upgraded it, list a conflict', async () => {
    const devices = [await appDevice(suite, options), await appDevice(suite, options)]
    await fill(devices[0])
    await meet(...devices)
    const upgrade = { 2: (item) => ({ ...item, stock: (item.stock ?? 0) * 10 }) }
    for (const db of devices) await db.offline()
    for (const [i, db] of devices.entries()) {
      await edit(db, { stock: 11 })
      await db.online({ channel: `${suite.channel}-${i}` })
      devices[i] = await db.as({ collections: { items: { ...options.collections.items, version: 2, upgrade } } })
    }
    await moveOn()
    expect((await agreed(...devices)).conflicts).toMatchObject([
      { recordId: 'n', field: 'stock', lost: 110, kept: 110 },
    ])
  })

  /** A device, and a copy of its folder from when this edit was unsent. */
  async function copiedWith(data) {
    const [directory, copy] = [temporaryFolder(), temporaryFolder()]
    const a = await appDevice(suite, options, directory)
    await fill(a)
    await a.online()
    await a.offline()
    await edit(a, data)
    await a.close()
    fs.cpSync(directory, copy, { recursive: true })
    return [await appDevice(suite, options, directory), copy]
  }

  test.each(EITHER_ORDER)('unsent edits that are in a copied folder too count once (%s)', async (_, reconnect) => {
    const [a, copy] = await copiedWith({ stock: 11, note: 'one two three four' })
    const twin = await appDevice(suite, options, copy)
    for (const stock of [12, 13, 14]) await edit(a, { stock })
    for (const stock of [111, 211]) await edit(twin, { stock })
    const { records, conflicts } = await reconnect(a, twin)
    expect([records.n, conflicts]).toMatchObject([{ stock: 214, note: 'one two three four' }, []])
  })

  test('a folder that is put back does not add again what has been sent since, in however many batches', async () => {
    const [a, copy] = await copiedWith({ stock: 11 })
    for (let stock = 12; stock <= 25; stock++) await edit(a, { stock }).then(() => a.online())
    expect((await agreed(await appDevice(suite, options, copy), a)).records.n.stock).toBe(25)
  })
})
