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

/** Where a record holds nothing at a path, the path means a field whose own name has the dots, as a CSV header gives. */
export const pathIn = (data: Value, path: Path): Path =>
  path.length > 1 && readPath(data, path) === null ? [path.join('.')] : path
