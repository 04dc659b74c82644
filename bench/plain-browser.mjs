/**
 * Chromium with no debugger attached, as its users run it. Playwright holds each new worker until it has attached, and
 * is sent a copy of every WebSocket frame, so it would be timed along with the work.
 */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { defaultArgs } from 'puppeteer-core'
import { WebSocketServer } from 'ws'

const FLAGS = ['--disable-field-trial-config', '--disable-component-update', '--js-flags=--expose-gc']

/** For the page. It runs the functions that it is sent, if its address names a line. */
export const PAGE_SCRIPT = `
  const port = new URLSearchParams(location.search).get('line')
  const line = port && new WebSocket('ws://127.0.0.1:' + port)
  if (line) line.onmessage = async ({ data }) => {
    const [source, argument] = JSON.parse(data)
    const run = async () => ({ result: await eval(source)(argument) })
    line.send(JSON.stringify(await run().catch((error) => ({ error: String(error.stack ?? error) }))))
  }`

/** Gives the part of Playwright's page that the benchmarks use, and `close`. One `evaluate` at a time. */
export async function launchPlain({ executablePath, userDataDir, url }) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  await once(server, 'listening')
  const args = defaultArgs({
    userDataDir,
    args: [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), `${url}/?line=${server.address().port}`],
  })
  const child = spawn(executablePath, [...FLAGS, ...args], {
    stdio: 'ignore',
  })
  const exited = once(child, 'exit').finally(() => server.close())
  const unlessExited = (waiting) =>
    Promise.race([waiting, exited.then(() => Promise.reject(new Error('The browser has ended')))])
  const [line] = await unlessExited(once(server, 'connection'))
  const lost = once(line, 'close').then(() => [JSON.stringify({ error: 'The page has crashed or closed' })])
  return {
    async evaluate(work, argument) {
      line.send(JSON.stringify([`(${work})`, argument]))
      const { result, error } = JSON.parse(await Promise.race([once(line, 'message'), lost]).then(([data]) => data))
      if (error) throw new Error(error)
      return result
    },
    waitForTimeout: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
    async close() {
      child.kill('SIGINT')
      await exited
    },
  }
}
