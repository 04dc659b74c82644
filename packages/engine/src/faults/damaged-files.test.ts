import { memoryStorage, restoreVault } from '@coffer/vault'
import { seededRandom } from '@coffer/vector/seeded-random'
import { describe, expect, test } from 'vitest'
import { copyOf } from '../testing/copy-storage.ts'
import { fails } from '../testing/fails.ts'
import { faultyStorage } from '../testing/faulty-storage.ts'
import { openTestDatabase, testSqlite } from '../testing/open-test-database.ts'
import { readWhole, removeSideFiles, writeWhole } from '../testing/raw-vault.ts'

const PAGE = 8192
const FRAME = 24 + PAGE
const LONG = process.env.COFFER_FAULTS === 'long'

const idsIn = async (db) => (await db.records.find({ labels: ['t'], limit: 1000 })).data.map(({ __id }) => __id)

async function damagedCopy(storage, name, damage) {
  const copy = await copyOf(storage)
  const bytes = await readWhole(copy, name)
  damage(bytes)
  await writeWhole(copy, name, bytes)
  return copy
}

const flip =
  (at, mask = 0x10) =>
  (bytes) => {
    bytes[at] ^= mask
  }

describe('salvage', () => {
  async function smallVault() {
    const db = await openTestDatabase({ passphrase: 'p' })
    await db.changePassphrase('p')
    const nonces = new Map()
    for (let n = 0; n < 120; n++) {
      await db.records.create('t', { n, pad: 'x'.repeat(300) }, { id: `r${n}` })
      nonces.set(`r${n}`, (await db.sealed(`r${n}`)).nonce)
    }
    await db.close()
    const file = Buffer.from(await readWhole(db.storage, 'vault.db'))
    const pages = Array.from({ length: file.readUInt32BE(28) }, (_, page) =>
      file.subarray(page * PAGE, (page + 1) * PAGE),
    )
    const beyond = (page) =>
      [...nonces].filter(([, nonce]) => !pages[page].includes(Buffer.from(nonce))).map(([id]) => id)
    return { storage: db.storage, pages, beyond }
  }

  test("whichever page is damaged, all but that page's records are saved, and the vault is left as it is", async () => {
    const { storage, pages, beyond } = await smallVault()
    const random = seededRandom(3)
    expect(pages.length).toBeGreaterThan(15)
    for (const page of pages.keys()) {
      const start = page * PAGE
      // The page's type, its number of cells, the first cell's place, and its last bytes, which are never unused.
      const places = [0, 4, 9, PAGE - 40, ...Array.from({ length: LONG ? 100 : 1 }, () => Math.floor(random() * PAGE))]
      const damages = [...places.map((at) => flip(start + at)), (bytes) => bytes.fill(0xff, start, start + PAGE)]
      for (const [i, damage] of damages.entries()) {
        const copy = await damagedCopy(storage, 'vault.db', damage)
        const before = await readWhole(copy, 'vault.db')
        const db = await openTestDatabase({ storage: copy, passphrase: 'p', salvage: true })
        const saved = new Set(await idsIn(db))
        await db.close()
        expect(
          beyond(page).filter((id) => !saved.has(id)),
          `page ${page + 1}, damage ${i}`,
        ).toEqual([])
        expect(Buffer.compare(await readWhole(copy, 'vault.db'), before)).toBe(0)
      }
    }
  }, 600_000)

  test('a header that is no longer JSON gives way to its spare', async () => {
    const { storage } = await smallVault()
    const at = Buffer.from(await readWhole(storage, 'vault.db')).indexOf('"format"')
    expect(at).toBeGreaterThan(0)
    const copy = await damagedCopy(storage, 'vault.db', flip(at))
    expect(await idsIn(await openTestDatabase({ storage: copy, passphrase: 'p', salvage: true }))).toHaveLength(120)
  })

  test('without it, damage to any page gives the right records or CORRUPT, and never a new database', async () => {
    const { storage, pages } = await smallVault()
    await removeSideFiles(storage)
    const noTables = (bytes) => bytes.fill(0, 103, 105)
    const places = LONG ? Array.from({ length: 24 }, (_, at) => at) : [4, 11, PAGE - 40]
    for (const [i, damage] of [
      noTables,
      ...[...pages.keys()].flatMap((page) => places.map((at) => flip(page * PAGE + at))),
    ].entries()) {
      const outcome = await openTestDatabase({
        storage: await damagedCopy(storage, 'vault.db', damage),
        passphrase: 'p',
      })
        .then(async (db) => (await idsIn(db)).length === 120 || (await db.info().finally(db.close)).damaged > 0)
        .catch((error) => error.code)
      expect([true, 'CORRUPT'], `damage ${i}`).toContain(outcome)
    }
  }, 600_000)

  test('whichever page is lost, what is saved can be backed up, restored and written to', async () => {
    const { storage, pages, beyond } = await smallVault()
    for (const page of pages.keys()) {
      const copy = await damagedCopy(storage, 'vault.db', (bytes) => bytes.fill(0, page * PAGE, (page + 1) * PAGE))
      const backup = await (await openTestDatabase({ storage: copy, passphrase: 'p', salvage: true })).backup({
        passphrase: 'b',
      })
      const fresh = memoryStorage()
      await restoreVault({ storage: fresh, sqlite: testSqlite(), backup, passphrase: 'b' })
      const db = await openTestDatabase({ storage: fresh, passphrase: 'b' })
      await db.records.create('t', {}, { id: 'new' })
      expect(await idsIn(await db.reopen()), `page ${page + 1}`).toEqual(
        expect.arrayContaining([...beyond(page), 'new']),
      )
    }
  })

  test('entries that span pages are saved, and a wrong passphrase is still WRONG_KEY', async () => {
    const db = await openTestDatabase({ passphrase: 'p' })
    const sizes = [8000, 8060, 8100, 8157, 9000, 16_400, 300_000]
    for (const size of sizes) await db.records.create('t', { pad: 'x'.repeat(size) })
    await db.close()
    const storage = await damagedCopy(db.storage, 'vault.db', flip(0))
    await fails(openTestDatabase({ storage, passphrase: 'p' }), 'CORRUPT')
    await fails(openTestDatabase({ storage, passphrase: 'q', salvage: true }), 'WRONG_KEY')
    const { data } = await (await openTestDatabase({ storage, passphrase: 'p', salvage: true })).records.find({
      labels: ['t'],
    })
    expect(data.map(({ pad }) => pad.length).sort((a, b) => a - b)).toEqual(sizes)
  })
})

describe('a damaged write-ahead log', () => {
  const WRITES = 8

  /** The files of a process that ended without closing, and how many frames its log has. */
  async function abandoned() {
    const first = await openTestDatabase({ collections: { t: {} } })
    const db = await first.reopen()
    for (let n = 0; n < WRITES; n++) await db.records.create('t', { n }, { id: `r${n}` })
    const storage = await copyOf(db.storage)
    const log = Buffer.from(await readWhole(storage, 'vault.db-wal'))
    let frames = 0
    while (log.readUInt32BE(32 + frames * FRAME) !== 0) frames++
    return { db, storage, frames }
  }

  test('wherever a bit is flipped, the writes that are lost are counted and reported', async () => {
    const { storage, frames } = await abandoned()
    const inFrame = [3, 7, 9, 17, 23, 24, 4000, FRAME - 1]
    const starts = (LONG ? [...Array(frames).keys()] : [0, 1, 6, frames - 3, frames - 2, frames - 1]).map(
      (i) => 32 + i * FRAME,
    )
    for (const at of [1, 10, 13, 17, 25, ...starts.flatMap((start) => inFrame.map((offset) => start + offset))]) {
      const db = await openTestDatabase({ storage: await damagedCopy(storage, 'vault.db-wal', flip(at)) })
      const { records, damaged } = await db.info()
      expect(records, `byte ${at}`).toBeLessThan(WRITES)
      // A flip may make one commit look like two, or two like one.
      expect(Math.abs(records + damaged - WRITES), `byte ${at}`).toBeLessThanOrEqual(1)
      expect(damaged, `byte ${at}`).toBeGreaterThan(0)
      expect(db.events[0].error).toMatchObject({ code: 'CORRUPT', details: { commits: damaged } })
    }
  })

  test('a wiped sector is reported too, and stays counted once, also after a wrong key', async () => {
    const { storage } = await abandoned()
    const copy = await damagedCopy(storage, 'vault.db-wal', (bytes) => bytes.fill(0, 6 * 4096, 7 * 4096))
    await fails(openTestDatabase({ storage: copy, passphrase: 'wrong' }), 'WRONG_KEY')
    const db = await openTestDatabase({ storage: copy })
    const { records, damaged } = await db.info()
    expect([records, damaged]).toEqual([1, WRITES - 1])
    await db.records.create('t', {})
    expect(await (await openTestDatabase({ storage: await copyOf(copy) })).info()).toMatchObject({
      records: 2,
      damaged,
    })
  })

  test.each([
    ['its last frame is wiped', (bytes, end) => bytes.fill(0, end - FRAME, end)],
    ['its last frames are overwritten', (bytes, end) => bytes.fill(7, end - 5 * FRAME - 100)],
    ['all of it is wiped', (bytes) => bytes.fill(0)],
  ])('the loss is counted exactly, and once, when %s', async (_, damage) => {
    const { storage, frames } = await abandoned()
    const copy = await damagedCopy(storage, 'vault.db-wal', (bytes) => damage(bytes, 32 + frames * FRAME))
    const db = await openTestDatabase({ storage: copy })
    const { records, damaged } = await db.info()
    expect(damaged).toBeGreaterThan(0)
    expect(records + damaged).toBe(WRITES)
    expect(db.events[0].error).toMatchObject({ code: 'CORRUPT', details: { commits: damaged } })
    await db.checkpoint()
    const again = await openTestDatabase({ storage: await copyOf(copy) })
    expect([(await again.info()).damaged, again.events]).toEqual([damaged, []])
  })

  test('a copy of the folder that lacks the log is reported, also after an opening that wrote nothing', async () => {
    const { storage } = await abandoned()
    await openTestDatabase({ storage })
    const copy = await copyOf(storage)
    await copy.remove('vault.db-wal')
    expect(await (await openTestDatabase({ storage: copy })).info()).toMatchObject({ records: 0, damaged: WRITES })
  })

  test('a salvage, made first, reads the writes beyond the damage', async () => {
    const { storage } = await abandoned()
    const copy = await damagedCopy(storage, 'vault.db-wal', flip(32 + 2 * FRAME + 8000))
    expect(await idsIn(await openTestDatabase({ storage: copy, salvage: true }))).toHaveLength(WRITES)
  })

  test('costs nothing once a checkpoint has copied it', async () => {
    const storage = faultyStorage()
    const db = await (await openTestDatabase({ storage, collections: { t: {} } })).reopen()
    let left
    let writes = 0
    storage.fault = (operation, name) => {
      if (operation === 'flush' && name === 'vault.db') left ??= [storage.afterKill(), writes]
    }
    while (!left) {
      await db.records.create('t', { pad: 'x'.repeat(20_000) })
      writes++
      await db.info()
      await new Promise(setImmediate)
    }
    const copy = await openTestDatabase({
      storage: await damagedCopy(left[0], 'vault.db-wal', flip(32 + 9 * FRAME + 500)),
    })
    expect(await copy.info()).toMatchObject({ records: left[1], damaged: 0 })
    expect((await copy.audit.verify()).ok).toBe(true)
  })
})

test('what a destroy that was cut short leaves is no database', async () => {
  const db = await openTestDatabase({ passphrase: 'p' })
  await db.records.create('t', {})
  await db.checkpoint()
  await db.records.create('t', {})
  const storage = await copyOf(db.storage)
  await storage.remove('vault.db')
  expect(await (await openTestDatabase({ storage, passphrase: 'another' })).info()).toMatchObject({
    records: 0,
    damaged: 0,
  })
})

test.each([
  ['closing', (db) => db.close()],
  ['a checkpoint', (db) => db.checkpoint()],
  [
    'a checkpoint after a crash',
    async (db) => {
      const opened = await openTestDatabase({ storage: await copyOf(db.storage) })
      await opened.checkpoint()
      return opened.storage
    },
  ],
])('the room of deleted records goes back to the disk on %s', async (_, then) => {
  const db = await openTestDatabase()
  await db.records.create('t', { pad: 'x'.repeat(8_000_000) }, { id: 'large' })
  await db.records.deleteById('large')
  const storage = (await then(db)) ?? db.storage
  expect((await readWhole(storage, 'vault.db')).length).toBeLessThan(1_500_000)
})
