import { execFileSync, execSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { PACKAGE, ROOT, TARBALL } from './paths.ts'

/** Builds and packs once for a run, so that every suite tests what a user installs. `QUICK=1` skips the dashboard. */
export default function pack(): void {
  const quick = process.env.QUICK ? ['--quick'] : []
  execFileSync(process.execPath, ['scripts/build.mjs', ...quick], { cwd: ROOT, stdio: 'inherit' })

  const folder = join(TARBALL, '..')
  fs.rmSync(folder, { recursive: true, force: true })
  fs.mkdirSync(PACKAGE, { recursive: true })
  const packed = execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, { cwd: ROOT })
  fs.renameSync(join(folder, packed.toString().trim().split('\n').at(-1)!), TARBALL)
  execFileSync('tar', ['-xzf', TARBALL, '-C', PACKAGE, '--strip-components=1'])
}
