/** Descriptive statistics, in their population forms. Each takes at least one value. */
export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0)
export const mean = (values: readonly number[]) => sum(values) / values.length

export function centralMoment(values: readonly number[], power: number): number {
  if (values.every((value) => value === values[0])) return 0
  const centre = mean(values)
  return mean(values.map((value) => (value - centre) ** power))
}

export const variance = (values: readonly number[]) => centralMoment(values, 2)

export function covariance(xs: readonly number[], ys: readonly number[]): number {
  const [x, y] = [mean(xs), mean(ys)]
  return mean(xs.map((value, i) => (value - x) * (ys[i]! - y)))
}

export const ascending = (values: readonly number[]) => Float64Array.from(values).sort()

/** Interpolates between the two nearest values. */
export function percentile(sorted: Float64Array, percent: number): number {
  const position = (percent / 100) * (sorted.length - 1)
  const below = sorted[Math.floor(position)]!
  return below + (sorted[Math.ceil(position)]! - below) * (position % 1)
}

export function autocorrelation(values: readonly number[], lag: number): number {
  const spread = variance(values) * values.length
  if (spread === 0) return 0
  const centre = mean(values)
  return sum(values.slice(lag).map((value, i) => (value - centre) * (values[i]! - centre))) / spread
}
