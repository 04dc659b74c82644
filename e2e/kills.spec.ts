/** `COFFER_FAULTS=long` kills at 1,020 points instead of 35. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { seededRandom } from '../packages/vector/src/seeded-random.ts'
import { KIND_COUNT, kindOf } from './kills/workload.mjs'
import { expect, PACKAGE, ROOT, test } from './support/index.ts'

const isLong = process.env.COFFER_FAULTS === 'long'
const KILLS_PER_DATABASE = 16
test.describe.configure({ timeout: isLong ? 3_600_000 : 180_000 })

/** `live(database, from, onMessage)` runs the workload until the `kill` that it passes to `onMessage` is called. */
async function killRepeatedly(kills, seed, live) {
  const random = seededRandom(seed)
  const took = new Map()
  for (let done = 0; done < kills; done += KILLS_PER_DATABASE) {
    const began = new Set()
    const acknowledged = new Set()
    for (let i = 0; i <= Math.min(KILLS_PER_DATABASE, kills - done); i++) {
      const first = began.size
      // Each kind in turn, at a seeded share of the time that the kind last took.
      const target = first + ((((done + i - first) % KIND_COUNT) + KIND_COUNT) % KIND_COUNT)
      const migrated = [...began].filter((step) => kindOf(step).name === 'migration')
      let state
      let since
      await live(`db${done}`, { first, migrated }, (message, kill) => {
        if (message.state) state = { ...message.state, began: new Set(began), acknowledged: new Set(acknowledged) }
        if (message.done !== undefined) {
          acknowledged.add(message.done)
          took.set(kindOf(message.done), performance.now() - since)
        }
        if (message.began === undefined) return
        began.add(message.began)
        since = performance.now()
        if (message.began === target) setTimeout(kill, random() * (took.get(kindOf(target)) ?? 20))
      })
      expectWhole(state)
    }
  }
}

function expectWhole({ counts, users, verdict, began, acknowledged }) {
  expect(verdict).toMatchObject({ ok: true })
  expect(Object.keys(counts).filter((step) => !began.has(Number(step)))).toEqual([])
  for (const step of began) {
    const { name, rows } = kindOf(step)
    const count = counts[step] ?? 0
    const forgetting = name === 'user' && began.has(step + 1)
    const allowed =
      forgetting && acknowledged.has(step + 1) ? [0] : acknowledged.has(step) && !forgetting ? [rows] : [0, rows]
    expect(allowed, `${name}, step ${step}`).toContain(count)
    if (name === 'user') expect(users.includes(`user${step}`), `the user of step ${step}`).toBe(count > 0)
  }
}

test('a killed process loses no acknowledged write, and leaves no half', async ({ folder }) => {
  await killRepeatedly(isLong ? 500 : 16, 1, async (database, from, onMessage) => {
    const library = pathToFileURL(join(PACKAGE, 'dist/node.js')).href
    const settings = JSON.stringify({ library, directory: join(folder, database), ...from })
    const child = spawn(process.execPath, [join(ROOT, 'e2e/kills/in-node.mjs'), settings], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    const closed = once(child, 'close')
    for await (const line of createInterface(child.stdout)) onMessage(JSON.parse(line), () => child.kill('SIGKILL'))
    expect((await closed)[1]).toBe('SIGKILL')
  })
})

/** Resolves with the error if the workload fails, which it may only once it has been killed. */
async function workInPage(tab, database, from, onMessage) {
  await tab.exposeFunction('tell', onMessage)
  const run = async ([database, from]) => {
    const { work } = await import('/e2e/kills/workload.mjs')
    const worker = () => (globalThis.worker = new Worker('/cofferdb/worker.js', { type: 'module' }))
    await work((options) => coffer.open(database, { worker, ...options }), from, tell)
  }
  return tab.evaluate(run, [database, from]).catch((error) => error)
}

test('a killed worker loses no acknowledged write, and leaves no half', async ({ newTab }) => {
  await killRepeatedly(isLong ? 500 : 16, 2, async (database, from, onMessage) => {
    const tab = await newTab()
    let killed = false
    const kill = async () => {
      killed = true
      await tab.evaluate(() => worker.terminate())
      await tab.close()
    }
    const ending = await workInPage(tab, database, from, (message) => onMessage(message, kill))
    expect(killed, String(ending)).toBe(true)
  })
})

test('a killed browser loses no acknowledged write, and leaves no half', async ({ launch, newTab }) => {
  await killRepeatedly(isLong ? 20 : 3, 3, async (database, from, onMessage) => {
    const context = await launch()
    const tab = await newTab(context)
    const { processInfo } = await (await context.browser().newBrowserCDPSession()).send('SystemInfo.getProcessInfo')
    const closed = once(context, 'close')
    let killed = false
    function kill() {
      killed = true
      for (const { id } of processInfo) {
        try {
          process.kill(id, 'SIGKILL')
        } catch {
          // It has gone with its parent.
        }
      }
    }
    const ending = await workInPage(tab, database, from, (message) => onMessage(message, kill))
    expect(killed, String(ending)).toBe(true)
    await closed
  })
})
