import fs from 'node:fs'
import { join } from 'node:path'
import { readJson, root } from '../run.mjs'

/** Gathers what Vite recorded of each part's libraries into one file that ships with the package. */
export function writeNotices(dist) {
  const notices = new Map()
  const add = ({ name, version, identifier, text }) =>
    notices.set(name, `## ${name} ${version} (${identifier ?? 'see its text'})\n\n${text ?? ''}`.trim())
  // Its WebAssembly is copied, so Vite does not see it.
  const sqlite = join(root, 'node_modules/@sqlite.org/sqlite-wasm')
  const { name, version, license } = readJson(join(sqlite, 'package.json'))
  add({ name, version, identifier: license, text: fs.readFileSync(join(sqlite, 'LICENSE.md'), 'utf8') })
  for (const path of fs.readdirSync(dist, { recursive: true }).filter((name) => /\.licenses-\w+\.json$/.test(name))) {
    readJson(join(dist, path)).forEach(add)
    fs.rmSync(join(dist, path))
  }
  const sections = [...notices.keys()].sort().map((name) => notices.get(name))
  const heading = '# Third-party licences\n\nThis package bundles the libraries below. SQLite is in the public domain.'
  fs.writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.md'), `${[heading, ...sections].join('\n\n')}\n`)
}
