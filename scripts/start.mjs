/** Installs and builds what is missing, and serves the dashboard on `PORT`; with `notes`, the example app. */
import { join } from 'node:path'
import { buildPackage } from './build/build-package.mjs'
import { root } from './run.mjs'

const isNotes = process.argv.includes('notes')
const app = isNotes
  ? { title: 'The notes app', folder: 'apps/notes/dist', port: 4174 }
  : { title: "Coffer's dashboard", folder: 'dist/app', port: 4173 }

await buildPackage({ quick: isNotes })
const { build, preview } = await import('vite')
if (isNotes) await build({ root: join(root, 'apps/notes'), logLevel: 'warn' })

const { PORT } = process.env
const server = await preview({
  root,
  configFile: false,
  build: { outDir: app.folder },
  // Browser storage belongs to one port, so the default does not change from run to run unless it is taken.
  preview: { host: '127.0.0.1', port: Number(PORT || app.port), strictPort: Boolean(PORT) },
})
console.log(`${app.title} is at http://localhost:${server.httpServer.address().port}/`)
