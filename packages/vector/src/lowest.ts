/** The positions of the `count` lowest values, lowest first. */
export function lowest(values: Float64Array, count: number): number[] {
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

export function positionOfLowest(values: Float64Array): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i]! < values[best]!) best = i
  return best
}
