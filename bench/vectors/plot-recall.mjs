const [WIDTH, HEIGHT] = [720, 420]
const [LEFT, RIGHT, TOP, BOTTOM] = [64, 690, 56, 364]
const COLOURS = { coffer: '#1f6feb', hnswlib: '#c2570c', orama: '#57606a' }

const text = (x, y, content, attributes = '') =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${content}</text>`
const circle = ([x, y], colour, radius) => `<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour}"/>`
const rule = (x1, y1, x2, y2, attributes = 'stroke="#e1e4e8"') =>
  `<path d="M${x1.toFixed(1)} ${y1.toFixed(1)}L${x2.toFixed(1)} ${y2.toFixed(1)}" ${attributes}/>`

/** Recall against the time of a search, as an SVG. Up and to the left is better. */
export function plotRecall({ size, coffer, orama, hnswlib }) {
  const points = [...coffer.curve, coffer.exact, orama, ...(hnswlib?.curve ?? [])]
  const [fastest, slowest] = [
    Math.min(...points.map(({ ms }) => ms)) / 1.3,
    Math.max(...points.map(({ ms }) => ms)) * 1.5,
  ]
  const lowest = Math.min(0.9, Math.floor(Math.min(...points.map(({ recall }) => recall)) * 10) / 10)
  const x = (ms) => LEFT + ((RIGHT - LEFT) * Math.log(ms / fastest)) / Math.log(slowest / fastest)
  const y = (recall) => BOTTOM - ((BOTTOM - TOP) * (recall - lowest)) / (1 - lowest)
  const at = ({ ms, recall }) => [x(ms).toFixed(1), y(recall).toFixed(1)]

  const namedDot = (point, name, colour) => [
    circle(at(point), colour, 4),
    text(x(point.ms), y(point.recall) - 11, name, `fill="${colour}" text-anchor="middle"`),
  ]
  const curve = (all, name, colour, legendY) => [
    `<polyline points="${all.map(at).join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`,
    ...all.map((point) => circle(at(point), colour, 3)),
    rule(RIGHT - 190, legendY - 4, RIGHT - 170, legendY - 4, `stroke="${colour}" stroke-width="2"`),
    text(RIGHT - 162, legendY, name, `fill="${colour}"`),
  ]

  const timeTicks = [0.1, 1, 10, 100].flatMap((ms) => [ms, 2 * ms, 5 * ms]).filter((ms) => ms > fastest && ms < slowest)
  const recallTicks = Array.from({ length: Math.round((1 - lowest) * 10) + 1 }, (_, i) => 1 - i / 10)
  const title = `Top 10 of ${size.toLocaleString('en')} vectors of 768 dimensions: recall against time`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#24292f" role="img">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 24, title, 'font-size="15" font-weight="bold"'),
    ...timeTicks.flatMap((ms) => [
      rule(x(ms), TOP, x(ms), BOTTOM),
      text(x(ms), BOTTOM + 18, ms, 'text-anchor="middle"'),
    ]),
    ...recallTicks.flatMap((recall) => [
      rule(LEFT, y(recall), RIGHT, y(recall)),
      text(LEFT - 8, y(recall) + 4, recall.toFixed(1), 'text-anchor="end"'),
    ]),
    rule(LEFT, y(0.95), RIGHT, y(0.95), 'stroke="#8c959f" stroke-dasharray="4 4"'),
    text(LEFT - 8, y(0.95) + 4, '0.95', 'text-anchor="end"'),
    text((LEFT + RIGHT) / 2, HEIGHT - 14, 'Median milliseconds for a search (log scale)', 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 18, 'Recall@10', 'text-anchor="middle" transform="rotate(-90)"'),
    ...(hnswlib ? curve(hnswlib.curve, 'hnswlib-wasm, by ef', COLOURS.hnswlib, BOTTOM - 14) : []),
    ...curve(coffer.curve, 'Coffer IVF, by probes', COLOURS.coffer, BOTTOM - 54),
    circle(at(coffer.ivf), COLOURS.coffer, 6),
    circle([RIGHT - 180, BOTTOM - 38], COLOURS.coffer, 6),
    text(RIGHT - 162, BOTTOM - 34, 'Coffer IVF, by default', `fill="${COLOURS.coffer}"`),
    ...namedDot(coffer.exact, 'Coffer exact', COLOURS.coffer),
    ...namedDot(orama, 'Orama', COLOURS.orama),
    '</svg>\n',
  ].join('\n')
}
