import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = join(dirname(fileURLToPath(import.meta.url)), '..')

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

/** Runs a program in the repository, and gives whether it succeeded. */
export function run(command, args, options) {
  const shell = process.platform === 'win32' && command === 'npm'
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options }).status === 0
}

/** Runs a command of an installed package. */
export function runTool(name, command, args, options) {
  const folder = join(root, 'node_modules', name)
  const { bin } = readJson(join(folder, 'package.json'))
  return run(process.execPath, [join(folder, typeof bin === 'string' ? bin : bin[command]), ...args], options)
}

/** Installs the locked dependencies unless they are there, so that every script works on a fresh clone. */
export function ensureInstalled() {
  const { packages } = readJson(join(root, 'package-lock.json'))
  const isInstalled = (name) => {
    const manifest = join(root, 'node_modules', name, 'package.json')
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version
  }
  if (Object.keys(packages[''].devDependencies).every(isInstalled)) return

  // The flags of the npm command that runs this script are inherited, and `npm pack --json` owns stdout.
  const flags = [
    '--include=dev',
    '--ignore-scripts',
    '--no-dry-run',
    '--no-json',
    '--no-global',
    '--no-audit',
    '--no-fund',
  ]
  if (!run('npm', ['ci', ...flags], { stdio: ['ignore', 2, 2] })) throw new Error('npm ci failed')
}
