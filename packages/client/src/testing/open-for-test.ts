import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { open } from '../node.ts'

export function temporaryDirectory() {
  const directory = fs.mkdtempSync(join(tmpdir(), 'coffer-test-'))
  onTestFinished(() => fs.rmSync(directory, { recursive: true, force: true }))
  return directory
}

/** In memory unless a `directory` is given. It is closed when the test ends. */
export async function openForTest(options = {}) {
  const db = await open('test', { storage: options.directory ? undefined : 'memory', ...options })
  onTestFinished(() => db.close())
  return db
}
