import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { expect, importInNode, PACKAGE, test } from './support/index.ts'

let children = []
test.afterEach(() => {
  for (const child of children) child.kill('SIGKILL')
  children = []
})

/** Starts a process that opens the database as `db`, prints a line, and runs `body`. */
function start(directory, body) {
  const script = `
    import { open } from '${pathToFileURL(join(PACKAGE, 'dist/node.js'))}'
    const db = await open('shared', { directory: ${JSON.stringify(directory)} })
    console.log('open')
    ${body}`
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], { stdio: ['ignore', 'pipe', 'inherit'] })
  children.push(child)
  const opened = once(createInterface(child.stdout), 'line')
  return { child, opened, exitCode: once(child, 'exit').then(([code]) => code) }
}

const STAY = 'setInterval(() => {}, 1000)'

const openHere = async (directory) => (await importInNode()).open('shared', { directory })

const numbersIn = async (db) =>
  (await db.records.find({ labels: ['log'], orderBy: { n: 'asc' } })).data.map(({ n }) => n)

const range = (count) => Array.from({ length: count }, (_, n) => n)

test('processes that come and go write side by side, and each write lands once', async ({ folder }) => {
  const directory = join(folder, 'a path too long for a socket '.repeat(5))
  const writers = range(5).map((i) =>
    start(
      directory,
      `for (let n = 0; n < 20; n++) await db.records.create('log', { n: ${i * 20} + n }); ${i % 2 ? 'await db.close()' : ''}`,
    ),
  )
  expect(await Promise.all(writers.map(({ exitCode }) => exitCode))).toEqual([0, 0, 0, 0, 0])
  const db = await openHere(directory)
  expect(await numbersIn(db)).toEqual(range(100))
  expect((await db.audit.verify()).ok).toBe(true)
  await db.close()
})

test('a process takes over from one that is killed during its writes', async ({ folder }) => {
  const leader = start(folder, STAY)
  await leader.opened
  const db = await openHere(folder)
  let next = 0
  async function writer() {
    while (next < 200) {
      await db.records.create('log', { n: next++ })
      if (next > 50) leader.child.kill('SIGKILL')
    }
  }
  await Promise.all(range(4).map(writer))
  expect(await numbersIn(db)).toEqual(range(200))
  await db.close()
})

test('a leader that is stopped gives TIMEOUT, and never a second writer', async ({ folder }) => {
  const leader = start(folder, STAY)
  await leader.opened
  const db = await openHere(folder)
  leader.child.kill('SIGSTOP')
  const outcomes = await Promise.allSettled([db.records.count(), openHere(folder)])
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual(['TIMEOUT', 'TIMEOUT'])
  leader.child.kill('SIGCONT')
  await db.records.create('log', { n: 0 })
  expect(await numbersIn(db)).toEqual([0])
  await db.close()
})

test('an idle database keeps no process alive, whether it leads or follows', async ({ folder }) => {
  const idle = "await db.records.create('log', { n: 0 }); db.live((read) => read.records.count()).subscribe(() => {})"
  expect(await start(folder, idle).exitCode).toBe(0)
  const db = await openHere(folder)
  expect(await start(folder, idle).exitCode).toBe(0)
  expect(await numbersIn(db)).toEqual([0, 0])
  await db.close()
})

test('only the owner can use the files and the socket, and a closed folder can be copied', async ({ folder }) => {
  const [original, copy] = [join(folder, 'original'), join(folder, 'copy')]
  const db = await openHere(original)
  await db.records.create('log', { n: 0 })
  const paths = fs.readdirSync(original, { recursive: true })
  expect(paths).toEqual(expect.arrayContaining(['shared/device.key', 'shared/lock/1']))
  expect(paths.filter((path) => fs.statSync(join(original, path)).mode & 0o077)).toEqual([])
  await db.close()

  fs.cpSync(original, copy, { recursive: true })
  const copied = await openHere(copy)
  expect(await numbersIn(copied)).toEqual([0])
  await copied.close()
})
