import { figure, median } from '../report.mjs'
import { WORKS } from './works.mjs'

const PEERS = [
  ['dexie', 'Dexie', '#2563eb'],
  ['pglite', 'PGlite', '#c2410c'],
]
const ROW = 34
const TOP = 58
const xOf = (ratio) => 330 + (Math.log10(Math.min(2000, Math.max(0.01, ratio))) + 2) * 90

/** Bars on a log scale that start at "as fast": to the right Coffer is faster, to the left slower. */
export function plotRatios(results) {
  const bottom = TOP + WORKS.length * ROW
  const peers = PEERS.filter(([peer]) => results[peer])
  const text = (x, y, content, more = '') => `<text x="${x.toFixed(1)}" y="${y}" ${more}>${content}</text>`
  const grid = [0.01, 0.1, 1, 10, 100, 1000].map(
    (ratio) =>
      `<path d="M${xOf(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? '#111' : '#ddd'}"/>${text(xOf(ratio), bottom + 16, `${figure(ratio)}×`, 'text-anchor="middle"')}`,
  )
  const rows = WORKS.flatMap(([work, name], row) => [
    text(305, TOP + row * ROW + 16, name, 'text-anchor="end"'),
    ...peers.map(([peer, , colour], i) => {
      if (!results[peer][work]) return ''
      const ratio = median(results[peer][work].ms) / median(results.coffer[work].ms)
      const [left, right] = [xOf(ratio), xOf(1)].sort((a, b) => a - b)
      const y = TOP + row * ROW + i * 13
      return `<rect x="${left.toFixed(1)}" y="${y}" width="${(right - left).toFixed(1)}" height="11" fill="${colour}"/>${text(right + 4, y + 10, figure(ratio), 'font-size="11"')}`
    }),
  ])
  const legend = peers.map(([, name, colour], i) => text(xOf(1) + i * 110, 42, `■ against ${name}`, `fill="${colour}"`))
  const title = 'How many times as fast Coffer is, on 100,000 invoices'
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 ${bottom + 28}" font-family="sans-serif" font-size="12">
<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>
${[text(16, 24, title, 'font-size="15" font-weight="bold"'), ...legend, ...grid, ...rows].join('\n')}
</svg>
`
}
