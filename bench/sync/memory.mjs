/** Each row is a Node process of its own, on a database on the disk. Its peak is the most that it had resident. */
import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { figure, printTable } from '../report.mjs'

/** With more, Node leaves so much garbage that the peak says little. */
const HEAP = '--max-old-space-size=1024'

export async function measureMemory({ flags, root }, startNats) {
  const cases = [
    ['file', Number(flags.megabytes ?? 200), (size) => `A file of ${size} MB`],
    ['records', Number(flags.records ?? 1_000_000), (size) => `${size.toLocaleString('en')} records`],
  ]
  const directory = fs.mkdtempSync(join(tmpdir(), 'coffer-bench-'))
  const server = await startNats()
  const rows = []
  try {
    for (const [what, size, title] of cases.filter(([, size]) => size > 0)) {
      async function run(step) {
        const settings = JSON.stringify({ step, what, size, directory, servers: server.url })
        const { stdout } = await promisify(execFile)(process.execPath, [
          HEAP,
          join(root, 'bench/sync/device.mjs'),
          settings,
        ])
        return JSON.parse(stdout)
      }
      const [local, sent, joined] = [await run('write'), await run('send'), await run('join')]
      if (joined.total !== local.total) throw new Error(`The new device has ${joined.total}, not ${local.total}`)
      const row = (work, { peak, ms }) => [work, peak, peak - local.peak, figure(ms / 1000), figure(ms / local.ms)]
      rows.push(row(`${title(size)}, written locally`, local), row('That device sends it', sent))
      rows.push(row('A new device joins (target: under 300 MB more)', joined))
    }
  } finally {
    await server.stop()
    fs.rmSync(directory, { recursive: true })
  }
  console.log(`\nThe memory of sync, in Node ${process.versions.node}`)
  printTable(['Work', 'Peak, MB', 'Beyond the local write', 'Seconds', 'Against the local write'], rows)
}
