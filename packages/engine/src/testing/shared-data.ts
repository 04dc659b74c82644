import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

/** A path in the folder of public test data that may lie beside the repository. */
export const sharedPath = (...parts: string[]) =>
  fileURLToPath(new URL(['../../../../../shared', ...parts].join('/'), import.meta.url))

export const hasShared = existsSync(sharedPath('data'))

if (!hasShared) console.warn('Suites that read ../shared are skipped: the folder is absent.')
