import type { Progress } from '@coffer/protocol'

const QUIET_MS = 500

/** Progress on stderr once work has gone on for a while: one line that is rewritten, or in a log a line a second. */
export function showProgress(forMachine: boolean) {
  const { stderr } = process
  let next: number | undefined
  let shown = false
  return {
    report({ phase, done, total }: Progress) {
      next ??= Date.now() + QUIET_MS
      if (Date.now() < next || (forMachine && !stderr.isTTY)) return
      next = Date.now() + (stderr.isTTY ? 100 : 1000)
      const line = `${phase}: ${total ? `${Math.floor((100 * done) / total)}%` : done.toLocaleString('en')}`
      stderr.write(stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`)
      shown = stderr.isTTY
    },
    clear() {
      if (shown) stderr.write('\r\x1b[K')
      shown = false
    },
  }
}
