import { type Fields, isFields, ownField, type Path, setField, type Value } from '@coffer/protocol'
import { holdsPath } from './field-paths.ts'

/** `next`, with what `previous` held at each hidden path put back, unless `next` gives that path a value itself. */
export const keepHidden = (previous: Fields, next: Fields, hidden: readonly Path[]): Fields =>
  hidden.reduce((data, path) => restore(previous, data, path, 0) as Fields, next)

/** Arrays are matched by position. A value of another shape has no place for the hidden part, and stands. */
function restore(previous: Value | undefined, next: Value | undefined, path: Path, step: number): Value | undefined {
  if (!holdsPath(previous, path, step)) return next
  if (step === path.length) return next === undefined ? previous : next
  if (Array.isArray(previous))
    return Array.isArray(next) ? next.map((element, i) => restore(previous[i], element, path, step)!) : next
  if (next !== undefined && !isFields(next)) return next
  const name = path[step]!
  const value = restore(ownField(previous as Fields, name), next && ownField(next, name), path, step + 1)
  if (value === undefined) return next
  const copy = { ...next }
  setField(copy, name, value)
  return copy
}
