import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'vite'

/** Writes `sw.js`, a service worker that keeps every file of the build, so that the app works offline. */
export const offline = (): Plugin => ({
  name: 'offline',
  apply: 'build',
  writeBundle({ dir }) {
    const files = fs
      .readdirSync(dir!, { recursive: true, encoding: 'utf8' })
      .filter((path) => !path.startsWith('.') && fs.statSync(join(dir!, path)).isFile())
      .map((path) => path.replaceAll('\\', '/'))
      .sort()
    const hash = createHash('sha256')
    for (const path of files) hash.update(fs.readFileSync(join(dir!, path)))
    const build = { version: hash.digest('hex').slice(0, 16), files }
    const worker = fs.readFileSync(new URL('service-worker.js', import.meta.url), 'utf8')
    fs.writeFileSync(join(dir!, 'sw.js'), `const BUILD = ${JSON.stringify(build)}\n\n${worker}`)
  },
})
