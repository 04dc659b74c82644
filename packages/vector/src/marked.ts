/** The `count` positions that hold a 1, in order: memory is read fastest that way. */
export function marked(marks: Uint8Array, count: number): Int32Array {
  const positions = new Int32Array(count)
  // No branch on the mark, which could not be predicted.
  for (let at = 0, found = 0; found < count; at++) {
    positions[found] = at
    found += marks[at]!
  }
  return positions
}
