import fs from 'node:fs'
import { join } from 'node:path'
import { readJson } from '../run.mjs'

/** Gathers what Vite recorded of each part's libraries into one file that ships with the package. */
export function writeNotices(dist) {
  const notices = new Map()
  for (const path of fs.readdirSync(dist, { recursive: true }).filter((name) => /\.licenses-\w+\.json$/.test(name))) {
    for (const { name, version, identifier, text } of readJson(join(dist, path)))
      notices.set(name, `## ${name} ${version} (${identifier ?? 'see its text'})\n\n${text ?? ''}`.trim())
    fs.rmSync(join(dist, path))
  }
  const sections = [...notices.keys()].sort().map((name) => notices.get(name))
  const heading = '# Third-party licences\n\nThis package bundles the libraries below. SQLite is in the public domain.'
  fs.writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.md'), `${[heading, ...sections].join('\n\n')}\n`)
}
