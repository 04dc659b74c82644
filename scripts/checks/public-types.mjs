/** Compares the built declarations, less their comments, with the committed snapshot. `--update` rewrites it. */
import fs from 'node:fs'
import { join } from 'node:path'
import { buildPackage } from '../build/build-package.mjs'
import { root, run } from '../run.mjs'

const SNAPSHOT = 'scripts/checks/public-types.txt'
const BUILT = '.cache/public-types.txt'

await buildPackage({ quick: true })

const types = join(root, 'dist/types')
const files = fs.readdirSync(types, { recursive: true }).map((file) => file.replaceAll('\\', '/'))
const built = files
  .filter((file) => file.endsWith('.d.ts'))
  .sort()
  .map((file) => `// ${file}\n${fs.readFileSync(join(types, file), 'utf8').replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, '')}`)
  .join('\n')

if (process.argv.includes('--update')) fs.writeFileSync(join(root, SNAPSHOT), built)
else if (built !== fs.readFileSync(join(root, SNAPSHOT), 'utf8').replaceAll('\r\n', '\n')) {
  fs.mkdirSync(join(root, '.cache'), { recursive: true })
  fs.writeFileSync(join(root, BUILT), built)
  run('git', ['--no-pager', 'diff', '--no-index', SNAPSHOT, BUILT])
  console.error('The public types have changed. If that is meant: node scripts/checks/public-types.mjs --update')
  process.exitCode = 1
}
