export const WINDOW_FUNCTIONS = [
  'row_number',
  'rank',
  'dense_rank',
  'percent_rank',
  'lag',
  'lead',
  'first_value',
  'last_value',
] as const

export type WindowFunction = (typeof WINDOW_FUNCTIONS)[number]

/** One result for each value, over the whole series. The largest value ranks first. */
export function windowValues(fn: WindowFunction, values: readonly number[]): (number | null)[] {
  switch (fn) {
    case 'row_number':
      return values.map((_, i) => i + 1)
    case 'rank':
      return ranks(values, values)
    case 'dense_rank':
      return ranks(values, [...new Set(values)])
    case 'percent_rank':
      return ranks(values, values).map((rank) => (rank - 1) / Math.max(1, values.length - 1))
    case 'lag':
      return values.map((_, i) => values[i - 1] ?? null)
    case 'lead':
      return values.map((_, i) => values[i + 1] ?? null)
    case 'first_value':
      return values.map(() => values[0]!)
    case 'last_value':
      return values.map(() => values.at(-1)!)
  }
}

function ranks(values: readonly number[], among: readonly number[]): number[] {
  const rankOf = new Map<number, number>()
  for (const [i, value] of among.toSorted((a, b) => b - a).entries()) if (!rankOf.has(value)) rankOf.set(value, i + 1)
  return values.map((value) => rankOf.get(value)!)
}
