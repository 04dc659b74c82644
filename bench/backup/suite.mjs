/**
 * The peak memory of `coffer backup`, `restore`, `keys rotate` and `import`, each in a process of its own with a 256 MB
 * heap. `--megabytes=500` is the size of the database, `--record=250000` the bytes of each record, and `--csv=1000000`
 * the lines of the imported file.
 */
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { figure, printTable } from '../report.mjs'

const MB = 1e6
const TELL_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`

const order = (i) =>
  `${i},Customer ${(i * 7919) % 50_000},City ${i % 97},${(i * 31) % 9999}.50,2026-03-1${i % 10},${i % 3 === 0}\n`

export default async function ({ flags, root }) {
  const recordBytes = Number(flags.record ?? 250_000)
  const count = Math.ceil((Number(flags.megabytes ?? 500) * MB) / recordBytes)
  const folder = fs.mkdtempSync(join(tmpdir(), 'coffer-bench-'))
  const passphrase = 'a passphrase at the default cost'

  function node(args) {
    const started = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', TELL_PEAK, ...args], {
      cwd: folder,
      encoding: 'utf8',
      env: { COFFER_PASSPHRASE: passphrase },
    })
    if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`)
    const peak = Math.round((Number(/peak (\d+)/.exec(stderr)[1]) * 1024) / MB)
    return { stdout, row: [peak, figure((performance.now() - started) / 1000)] }
  }
  const coffer = (line) => node(['--max-old-space-size=256', join(root, 'dist/cli.js'), ...line.split(' ')])

  // In a process of its own too, since a child starts with the peak of the process that made it.
  const fill = `
    import { open } from '${pathToFileURL(join(root, 'dist/node.js'))}'
    const db = await open('coffer', { directory: 'live', passphrase: '${passphrase}' })
    for (let done = 0, step = Math.ceil(2e6 / ${recordBytes}); done < ${count}; done += step) {
      const data = Array.from({ length: Math.min(step, ${count} - done) }, () => ({ text: 'x'.repeat(${recordBytes}) }))
      await db.records.createMany({ label: 'files', data })
    }
    await db.close()`
  const lines = Number(flags.csv ?? 1_000_000)
  const csv = join(folder, 'orders.csv')
  fs.writeFileSync(csv, 'number,customer,city,amount,placed,paid\n')
  for (let done = 0; done < lines; done += 1000)
    fs.appendFileSync(csv, Array.from({ length: Math.min(1000, lines - done) }, (_, i) => order(done + i)).join(''))
  try {
    node(['--input-type=module', '--eval', fill])
    const rows = {
      'open alone': coffer('keys list --dir live').row,
      backup: coffer('backup all.coffer --dir live').row,
      restore: coffer('restore all.coffer --dir restored').row,
      rotation: coffer('keys rotate --dir live').row,
      [`import of ${lines} lines, ${Math.round(fs.statSync(csv).size / MB)} MB`]:
        coffer('import orders.csv --dir live').row,
    }
    const imported = JSON.parse(coffer('collections get orders --dir live -o json').stdout)
    if (imported.count !== lines) throw new Error(`${imported.count} of ${lines} lines were imported`)
    const restored = JSON.parse(coffer('collections get files --dir restored -o json').stdout)
    if (restored.count !== count) throw new Error(`${restored.count} of ${count} records were restored`)
    const size = Math.round(fs.statSync(join(folder, 'all.coffer')).size / MB)
    console.log(`\nA backup of ${size} MB: ${count} records of ${recordBytes} bytes, in Node ${process.versions.node}`)
    printTable(
      ['Command', 'Peak memory, MB', 'Seconds'],
      Object.entries(rows).map(([name, row]) => [name, ...row]),
    )
  } finally {
    fs.rmSync(folder, { recursive: true })
  }
}
