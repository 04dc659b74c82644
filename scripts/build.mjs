/** Builds `dist/`, unless nothing has changed since the last time. `--quick` leaves out the dashboard. */
import { buildPackage } from './build/build-package.mjs'

await buildPackage({ quick: process.argv.includes('--quick') })
