import { distanceFrom, QuantisedIndex, shortlist } from '../index.ts'

/** Vector `n` lands in slot `n`. */
export function indexOf(metric, vectors) {
  const index = QuantisedIndex.around(metric, vectors.slice(0, 256))
  for (const [n, vector] of vectors.entries()) index.add(vector, n + 1)
  return index
}

/** A whole search, as the engine makes it. `vectors` are by slot. */
export function search(index, vectors, query, options = {}) {
  const { count = 10 } = options
  const scan = index.scan(query, { ...options, count })
  const measure = distanceFrom(index.metric, query)
  let best = []
  let rescored = 0
  for (const batch of shortlist(scan, count, () => best[count - 1]?.distance ?? Number.POSITIVE_INFINITY)) {
    rescored += batch.length
    const scored = batch.map((slot) => ({ slot, distance: measure(vectors[slot]) }))
    best = [...best, ...scored].sort((a, b) => a.distance - b.distance).slice(0, count)
  }
  return { slots: best.map(({ slot }) => slot), scanned: scan.scanned, rescored }
}
