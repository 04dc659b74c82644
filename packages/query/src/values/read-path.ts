import { isFields, ownField, type Path, type Value } from '@coffer/protocol'

/** The value at a path, or null. An array on the way gives an array of what its elements hold. */
export function readPath(root: Value, path: Path, from = 0): Value {
  let value = root
  for (let step = from; step < path.length; step++) {
    if (Array.isArray(value)) return value.map((element) => readPath(element, path, step))
    if (!isFields(value)) return null
    value = ownField(value, path[step]!) ?? null
  }
  return value
}
