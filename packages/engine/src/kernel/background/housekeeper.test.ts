import { expect, onTestFinished, test, vi } from 'vitest'
import { openTestDatabase } from '../../testing/open-test-database.ts'
import { Housekeeper } from './housekeeper.ts'

test('an idle database is tidied although the clock has been set back since its last write', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] })
  const tidy = vi.spyOn(Housekeeper.prototype, 'tidy')
  onTestFinished(() => {
    tidy.mockRestore()
    vi.useRealTimers()
  })
  const db = await openTestDatabase()
  await db.records.create('t', {})
  vi.setSystemTime(Date.now() - 3_600_000)
  await vi.advanceTimersByTimeAsync(5000)
  expect(tidy).toHaveBeenCalledOnce()
  await db.close()
})
