import type { Path } from '@coffer/protocol'

/**
 * The steps of a dot path. A backslash makes the next `.`, `$` or backslash plain. A heading such as
 * `No. of items` or `Qty.` cannot be meant as a path, and is one name.
 */
export function parsePath(text: string): Path {
  if (!/[.\\]/.test(text)) return [text]
  const steps = ['']
  for (const [piece] of text.matchAll(/\\[.$\\]|./gs)) {
    if (piece === '.') steps.push('')
    else steps[steps.length - 1] += piece.at(-1)!
  }
  return steps.some((step, i) => step === '' || (i > 0 && step.startsWith(' '))) ? [text] : steps
}
