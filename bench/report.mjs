export function quantile(samples, q) {
  const sorted = samples.toSorted((a, b) => a - b)
  const at = (sorted.length - 1) * q
  return sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1)
}

export const median = (samples) => quantile(samples, 0.5)

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 })

/** The median, and the quartiles where there are several samples. */
export function withSpread(samples) {
  if (!samples?.length) return ''
  const spread = samples.length > 1 ? ` (${figure(quantile(samples, 0.25))}–${figure(quantile(samples, 0.75))})` : ''
  return figure(median(samples)) + spread
}

/** As Markdown, in columns that line up. */
export function printTable(header, rows) {
  const widths = header.map((_, i) => Math.max(...[header, ...rows].map((row) => String(row[i] ?? '').length)))
  const line = (row) => `| ${widths.map((width, i) => String(row[i] ?? '').padEnd(width)).join(' | ')} |`
  console.log(['', line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line), ''].join('\n'))
}
