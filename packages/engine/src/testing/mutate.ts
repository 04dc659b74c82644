/** Damage for inputs that are trees or texts, and the one thing that must hold of any answer to them. */
import fc from 'fast-check'

const isTree = (value) => Array.isArray(value) || value?.constructor === Object

/** Every key and value inside, depth first. */
export const parts = (value) =>
  isTree(value) ? Object.entries(value).flatMap(([key, inner]) => [key, inner, ...parts(inner)]) : []

/** Puts `added` in place of one of the `parts`. */
export function mutate(root, at, added) {
  let position = 0
  const visit = (value) => {
    if (!isTree(value)) return value
    const entries = Object.entries(value).map(([key, inner]) => [
      position++ === at ? String(added) : key,
      position++ === at ? added : visit(inner),
    ])
    return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries)
  }
  return visit(root)
}

// biome-ignore format: a list of short values
export const ODD_VALUES = [null, true, -1, 0.5, 1e300, Number.NaN, 5n, '', '__proto__', '\ud800', new Date(8.64e15), new Date(Number.NaN), Uint8Array.of(1), [], [null], {}]

/** One of the texts, with a few characters cut out and some of `pieces` put in. */
export const mutatedText = (texts, pieces) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(400), fc.nat(3), fc.constantFrom('', ...pieces)), { maxLength: 4 }),
    )
    .map(([text, edits]) =>
      edits.reduce((soFar, [place, removed, added]) => {
        const at = place % (soFar.length + 1)
        return soFar.slice(0, at) + added + soFar.slice(at + removed)
      }, text),
    )

/** Gives `answer`, or the code of a refusal. A fault of the engine's own is thrown. */
export const outcomeOf = (call) =>
  call.then(
    () => 'answer',
    (error) => (error.name === 'CofferError' && error.code !== 'INTERNAL_ERROR' ? error.code : Promise.reject(error)),
  )
