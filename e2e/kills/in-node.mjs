import { writeSync } from 'node:fs'
import { work } from './workload.mjs'

const { library, directory, ...from } = JSON.parse(process.argv[2])
const { open } = await import(library)
await work(
  (options) => open('killed', { directory, ...options }),
  from,
  (message) => writeSync(1, `${JSON.stringify(message)}\n`),
)
