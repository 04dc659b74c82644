/**
 *   SIMULATION_SEEDS=1-500       the seeds to run
 *   SIMULATION_SHRINK=120        seconds to spend on shrinking each failure
 *   SIMULATION_STEPS='[[…], …]'  runs the steps that a failure printed; SIMULATION_TRACE=1 shows the device after each
 */
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { hasNats, startNats } from './testing/nats-server.ts'
import { run, shrink, stepsOf } from './testing/simulation/run.ts'

const { SIMULATION_SEEDS = '1-8', SIMULATION_SHRINK = '40', SIMULATION_STEPS } = process.env
const seeds = SIMULATION_SEEDS.split(',').flatMap((range) => {
  const [first, last = first] = range.split('-').map(Number)
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
})
const shrinkMs = Number(SIMULATION_SHRINK) * 1000

describe.skipIf(!hasNats)('the simulation', { timeout: shrinkMs + 120_000 }, () => {
  let server
  beforeAll(async () => {
    server = await startNats()
  })
  afterAll(() => server.stop())

  test.each(SIMULATION_STEPS ? ['given'] : seeds)('keeps every invariant (seed %s)', async (seed) => {
    const failure = await run(server, SIMULATION_STEPS ? JSON.parse(SIMULATION_STEPS) : stepsOf(seed))
    if (!failure) return
    const { error, steps } = await shrink(server, failure, SIMULATION_STEPS ? 0 : shrinkMs)
    error.message += `\nSeed ${seed}, shrunk to ${steps.length} steps:\nSIMULATION_STEPS='${JSON.stringify(steps)}'`
    throw error
  })

  test('counts an edit once, whose answer was lost while a copy of its device went on and the log was purged', async () => {
    const steps = [
      ['copy the folder', 36, 620556],
      ['count within an object', 36, 777425],
      ['forget', 21, 447248],
      ['tag', 47, 327201],
      ['sync, and lose the answer', 48, 609162],
      ['sync', 25, 877348],
      ['sync', 7, 11076],
    ]
    expect(await run(server, ['one person', ...steps])).toBeUndefined()
  })
})
