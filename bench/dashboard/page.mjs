const BATCH = 10_000
const PATIENCE_MS = 60_000

const nextFrame = () => new Promise(requestAnimationFrame)
const grid = () => document.querySelector('[role=grid]')
const rowHeight = () => grid().querySelector('[data-row]').offsetHeight

function rowsInView() {
  const first = Math.floor(grid().scrollTop / rowHeight())
  const count = Math.floor(grid().clientHeight / rowHeight()) - 1
  return Array.from({ length: count }, (_, n) => grid().querySelector(`[data-row="${first + n}"]`))
}

const isFilled = () => rowsInView().every((row) => row && !row.querySelector('.grid-pending'))

/** The invoice numbers in view. */
const numbers = () => rowsInView().map((row) => Number(row?.querySelector('[data-column="0"]')?.textContent))

/** Milliseconds from an action to the frame that shows these invoices in the top rows, and no row missing. */
async function timeUntilTopIs(expected, act) {
  const start = performance.now()
  act()
  do {
    await nextFrame()
    if (performance.now() - start > PATIENCE_MS) throw new Error(`Expected invoices ${expected}, and saw ${numbers()}`)
  } while (!isFilled() || String(numbers().slice(0, expected.length)) !== String(expected))
  return performance.now() - start
}

export async function load(size) {
  const { invoice } = await import('../records/page/invoices.mjs')
  const db = await (await import('../records/page/coffer.mjs')).default()
  for (let from = 0; from < size; from += BATCH)
    await db.load(Array.from({ length: Math.min(BATCH, size - from) }, (_, n) => invoice(from + n, size)))
  await db.checkpoint()
  await db.close()
}

export function sortBy(field, expected) {
  const title = [...grid().querySelectorAll('.grid-title')].find(({ textContent }) => textContent.startsWith(field))
  return timeUntilTopIs(expected, () => title.click())
}

export const jumpTo = (row, expected) => timeUntilTopIs(expected, () => grid().scrollTo({ top: row * rowHeight() }))

/** Scrolls on by some rows in each frame. Gives the time between frames, and how many of them lacked a row. */
export async function scroll(frames, rowsEachFrame) {
  const step = rowsEachFrame * rowHeight()
  const times = []
  let unfilled = 0
  let last = await nextFrame()
  while (times.length < frames) {
    grid().scrollTop += step
    const now = await nextFrame()
    times.push(now - last)
    last = now
    if (!isFilled()) unfilled++
  }
  return { times, unfilled }
}
