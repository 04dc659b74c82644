import type { Fields } from '@coffer/protocol'
import { ascending, autocorrelation, centralMoment, covariance, mean, percentile, sum, variance } from './moments.ts'
import { type WindowFunction, windowValues } from './window-values.ts'

export type Analysis =
  | { kind: 'statistics' }
  | { kind: 'timeseries' }
  | { kind: 'stream'; size: number }
  | { kind: 'percentile'; percent: number }
  | { kind: 'correlation'; other: readonly string[] }
  | { kind: 'window'; fn: WindowFunction; size: number }

/** One row of named figures about a series that is not empty. `others` is the second series of a correlation. */
export function analyze(analysis: Analysis, field: string, values: number[], others: number[]): Fields {
  switch (analysis.kind) {
    case 'statistics':
      return statistics(values)
    case 'timeseries':
      return timeSeries(values)
    case 'stream':
      return stream(values.slice(-analysis.size))
    case 'percentile':
      return { Percentile: analysis.percent, Value: percentile(ascending(values), analysis.percent) }
    case 'correlation':
      return { 'Field 1': field, 'Field 2': analysis.other.join('.'), ...correlation(values, others) }
    case 'window':
      return { Function: analysis.fn, 'Window Size': analysis.size, Results: windowValues(analysis.fn, values) }
  }
}

function statistics(values: number[]): Fields {
  const sorted = ascending(values)
  const spread = variance(values)
  const skewness = values.length < 3 || spread === 0 ? null : centralMoment(values, 3) / spread ** 1.5
  const kurtosis = values.length < 4 || spread === 0 ? null : centralMoment(values, 4) / spread ** 2 - 3
  return {
    Count: values.length,
    Mean: mean(values),
    Median: percentile(sorted, 50),
    Mode: mode(sorted),
    Skewness: skewness,
    Kurtosis: kurtosis,
    '25th Percentile': percentile(sorted, 25),
    '75th Percentile': percentile(sorted, 75),
    Distribution: values.length < 10 || skewness === null || kurtosis === null ? 'Unknown' : shape(skewness, kurtosis),
  }
}

/** The smallest of the most frequent values. */
function mode(sorted: Float64Array): number {
  let [best, longest, run] = [sorted[0]!, 0, 0]
  for (const [i, value] of sorted.entries()) {
    run = value === sorted[i - 1] ? run + 1 : 1
    if (run > longest) [best, longest] = [value, run]
  }
  return best
}

function shape(skewness: number, kurtosis: number): string {
  if (Math.abs(skewness) < 0.5 && Math.abs(kurtosis) < 0.5) return 'Normal'
  if (Math.abs(skewness) > 1) return skewness > 0 ? 'RightSkewed' : 'LeftSkewed'
  if (Math.abs(kurtosis) > 1) return kurtosis > 0 ? 'Leptokurtic' : 'Platykurtic'
  return 'Unknown'
}

function correlation(xs: number[], ys: number[]): Fields {
  const together = covariance(xs, ys)
  const apart = Math.sqrt(variance(xs) * variance(ys))
  return { Correlation: apart === 0 ? 0 : together / apart, Covariance: together, 'Sample Size': xs.length }
}

function stream(values: number[]): Fields {
  const sorted = ascending(values)
  const first = values[0]!
  return {
    Count: values.length,
    Sum: sum(values),
    Mean: mean(values),
    Min: sorted[0]!,
    Max: sorted.at(-1)!,
    StdDev: Math.sqrt(variance(values)),
    Variance: variance(values),
    'Moving Avg': mean(values.slice(-Math.max(1, Math.floor(values.length / 2)))),
    'Rate of Change': first === 0 ? 0 : ((values.at(-1)! - first) / first) * 100,
  }
}

function timeSeries(values: number[]): Fields {
  const count = values.length
  const positions = [...values.keys()]
  const slope = count < 2 ? 0 : covariance(positions, values) / variance(positions)
  const step = count < 2 ? 0 : (0.7 * (values.at(-1)! - values[0]!)) / (count - 1)
  const centre = mean(values)
  const deviation = Math.sqrt(variance(values))
  return {
    Trend: slope > 0.01 ? 'Increasing' : slope < -0.01 ? 'Decreasing' : 'Stable',
    Seasonality: seasonality(values),
    'Forecast (next 5)': [1, 2, 3, 4, 5].map((ahead) => values.at(-1)! + ahead * step),
    Anomalies: positions.filter((i) => deviation > 0 && Math.abs(values[i]! - centre) > 2.5 * deviation),
    'Autocorrelation (lag 1)': autocorrelation(values, 1),
  }
}

/** The lag at which the series most resembles itself, if it does so clearly. */
function seasonality(values: number[]): number | null {
  let best: number | null = null
  let strongest = 0.5
  for (let lag = 2; lag <= Math.min(values.length / 2, 12); lag++) {
    const strength = Math.abs(autocorrelation(values, lag))
    if (strength > strongest) [best, strongest] = [lag, strength]
  }
  return best
}
