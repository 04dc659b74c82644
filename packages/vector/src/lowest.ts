/** Up to this many are quicker kept in order all along than sorted now and then. */
const FEW = 64

/** The positions of the `count` lowest values, lowest first. */
export function lowest(values: Float64Array, count: number): number[] {
  if (count <= FEW) return lowestFew(values, count)
  const byValue = (a: number, b: number) => values[a]! - values[b]!
  const kept: number[] = []
  let ceiling = Number.POSITIVE_INFINITY
  for (let i = 0; i < values.length; i++) {
    if (values[i]! >= ceiling || kept.push(i) < 2 * count) continue
    kept.sort(byValue).length = count
    ceiling = values[kept[count - 1]!]!
  }
  return kept.sort(byValue).slice(0, count)
}

function lowestFew(values: Float64Array, count: number): number[] {
  const kept: number[] = []
  let ceiling = count > 0 ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!
    if (value >= ceiling) continue
    let at = kept.length < count ? kept.push(i) - 1 : count - 1
    for (; at > 0 && values[kept[at - 1]!]! > value; at--) kept[at] = kept[at - 1]!
    kept[at] = i
    if (kept.length === count) ceiling = values[kept[count - 1]!]!
  }
  return kept
}

/** The positions of all the values, which are not negative, lowest first. Those within a billionth count as equal. */
export function lowestFirst(values: Float64Array): Float64Array {
  let highest = Number.MIN_VALUE
  for (let i = 0; i < values.length; i++) highest = Math.max(highest, values[i]!)
  // A typed array sorts far faster with no comparator, so each position rides below its value.
  const keys = new Float64Array(values.length)
  for (let i = 0; i < keys.length; i++) keys[i] = Math.floor((values[i]! / highest) * 2 ** 30) + i / 2 ** 20
  keys.sort()
  for (let i = 0; i < keys.length; i++) keys[i] = (keys[i]! - Math.floor(keys[i]!)) * 2 ** 20
  return keys
}

export function positionOfLowest(values: Float64Array): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i]! < values[best]!) best = i
  return best
}
