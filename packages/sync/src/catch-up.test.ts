import fs from 'node:fs'
import { join } from 'node:path'
import { Intake } from '@coffer/engine/features/sync/merge/intake'
import { StagedParts } from '@coffer/engine/storage/commits/staged-parts'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { contents, meet, useDevices } from './testing/devices.ts'
import { hasNats } from './testing/nats-server.ts'
import { temporaryFolder } from './testing/temporary-folder.ts'

const COUNT = 100
const rows = Array.from({ length: COUNT }, (_, i) => ({ __id: `r${i}`, text: String(i % 10).repeat(200_000) }))

/** Calls `onSlice` with the rows that are about to be merged, and the write that they are part of. */
function watchIntake(onSlice) {
  const { take } = Intake.prototype
  const spy = vi.spyOn(Intake.prototype, 'take').mockImplementation(async function (context, slice) {
    await onSlice(slice, context)
    return take.call(this, context, slice)
  })
  onTestFinished(() => spy.mockRestore())
  return spy
}

describe.skipIf(!hasNats)('a catch-up that is larger than one commit', () => {
  const suite = useDevices()

  async function loaded() {
    const a = await suite.device()
    await a.records.createMany({ label: 'big', data: rows })
    await a.online()
    return a
  }

  test('holds a few megabytes at a time, and no read or write sees a part of it', async () => {
    const a = await loaded()
    const b = await suite.device()
    await b.records.create('mine', {})
    const bytesByWrite = new Map()
    const seen = []
    watchIntake((slice, context) => {
      const bytes = slice.reduce((sum, { text }) => sum + text.length, 0)
      if (slice[0].table.name !== 'big') return
      bytesByWrite.set(context, (bytesByWrite.get(context) ?? 0) + bytes)
      seen.push(b.records.count({ labels: ['big'] }))
      seen.push(b.transaction((tx) => tx.records.count({ labels: ['big'] })))
    })
    await b.online()
    expect(bytesByWrite.size).toBeGreaterThan(2)
    expect(Math.max(...bytesByWrite.values())).toBeLessThan(10 << 20)
    expect(new Set(await Promise.all(seen))).toEqual(new Set([COUNT]))
    await meet(b, a)
    expect(await a.records.count({})).toBe(COUNT + 1)
  })

  test('carries an import that went to the disk in parts', async () => {
    const [a, b] = await suite.apart((db) => db.records.create('big', { text: 'first' }), { memoryLimit: 100_000 })
    const parts = vi.spyOn(StagedParts.prototype, 'add')
    onTestFinished(() => parts.mockRestore())
    await a.online()
    await a.records.importCsv({ label: 'big', data: `text\n${`${'x'.repeat(3000)}\n`.repeat(300)}` })
    expect(parts.mock.calls.length).toBeGreaterThan(2)
    await meet(a, b)
    expect(await b.records.count({})).toBe(301)
    expect(await contents(b)).toEqual(await contents(a))
  })

  test('that the disk has no room for shows nothing, and is taken in once there is', async () => {
    await loaded()
    const b = await suite.device({ directory: temporaryFolder() }, 'b')
    b.onError(() => {})
    const disk = vi.spyOn(fs, 'statfsSync').mockReturnValue({ bavail: 15_000, bsize: 1000 })
    onTestFinished(() => disk.mockRestore())
    await expect(b.online()).rejects.toMatchObject({ code: 'QUOTA_EXCEEDED' })
    expect(await b.records.count({})).toBe(0)
    disk.mockRestore()
    await b.online()
    expect(await b.records.count({})).toBe(COUNT)
  })

  test('that is cut short by a crash is finished by the next open, with no link and no server', async () => {
    await loaded()
    const [directory, crashed] = [temporaryFolder(), temporaryFolder()]
    const b = await suite.device({ directory }, 'b')
    const spy = watchIntake((slice) => {
      if (slice.some(({ id }) => id === 'r70'))
        fs.cpSync(join(directory, 'b'), join(crashed, 'b'), {
          recursive: true,
          filter: (path) => !fs.lstatSync(path).isSocket(),
        })
    })
    await b.online()
    spy.mockRestore()
    expect(fs.readdirSync(join(crashed, 'b'))).toContainEqual(expect.stringMatching(/^sync-in-/))

    const again = await suite.device({ directory: crashed }, 'b')
    expect(await again.records.count({})).toBe(COUNT)
    expect(fs.readdirSync(join(crashed, 'b'))).not.toContainEqual(expect.stringMatching(/^sync-/))
    await again.online()
    expect([again.link.status.pending, (await again.audit.verify()).ok]).toEqual([0, true])
  })
})
