/** Installs and builds what is missing, and serves the dashboard on `PORT`. */
import { buildPackage } from './build/build-package.mjs'
import { root } from './run.mjs'

await buildPackage()

const { preview } = await import('vite')
const { PORT } = process.env
const server = await preview({
  root,
  configFile: false,
  build: { outDir: 'dist/app' },
  // Browser storage belongs to one port, so the default does not change from run to run unless it is taken.
  preview: { host: '127.0.0.1', port: Number(PORT || 4173), strictPort: Boolean(PORT) },
})
console.log(`Coffer's dashboard is at http://localhost:${server.httpServer.address().port}/`)
