/** The record browser of the built dashboard, in a window of 1280 by 800. Flags: `--size=200000`. */
import { buildPackage } from '../../scripts/build/build-package.mjs'
import { invoice } from '../records/page/invoices.mjs'
import { figure, median, printTable, quantile, withSpread } from '../report.mjs'

const JUMPS = 9
const CHECKED_ROWS = 10
const FRAMES = 240
/** At 60 frames a second this is 7,680 pixels a second: a hard fling. */
const ROWS_EACH_FRAME = 4

const ORDERS = {
  Unsorted: undefined,
  'Sorted by an indexed field': 'amount',
  'Sorted by a field with no index': 'note',
}

const inPage = (tab, name, ...args) =>
  tab.evaluate(async ([name, args]) => (await import('/bench/dashboard/page.mjs'))[name](...args), [name, args])

/** The invoice number that belongs in each row, by which every jump is checked. */
function expectedOrder(size, field) {
  const invoices = Array.from({ length: size }, (_, n) => invoice(n, size))
  if (field) invoices.sort((a, b) => (a[field] > b[field]) - (a[field] < b[field]))
  return invoices.map(({ number }) => number)
}

async function measure(tab, size, field) {
  const expected = expectedOrder(size, field)
  const from = (row) => expected.slice(row, row + CHECKED_ROWS)
  const sort = field && (await inPage(tab, 'sortBy', field, from(0)))
  const jumps = []
  for (let jump = 1; jump <= JUMPS + 1; jump++) {
    const row = Math.floor(((jump * 0.618) % 1) * (size - FRAMES * ROWS_EACH_FRAME - 100))
    jumps.push(await inPage(tab, 'jumpTo', row, from(row)))
  }
  return { sort, jumps, ...(await inPage(tab, 'scroll', FRAMES, ROWS_EACH_FRAME)) }
}

export default async function dashboardSuite(harness) {
  await buildPackage()
  const size = Number(harness.flags.size ?? 200_000)
  await inPage(await harness.restart('default', { driven: true }), 'load', size)

  const rows = []
  for (const [order, field] of Object.entries(ORDERS)) {
    const tab = await harness.restart('default', { driven: true })
    await tab.setViewportSize({ width: 1280, height: 800 })
    await tab.goto(`${harness.url}/dist/app/#db=bench&screen=collection&collection=invoices`)
    await tab.getByRole('gridcell', { name: 'customer-0', exact: true }).waitFor()
    await tab.evaluate(() => navigator.serviceWorker.ready)
    const { sort, jumps, times, unfilled } = await measure(tab, size, field)
    rows.push([
      order,
      sort && figure(sort),
      figure(jumps[0]),
      withSpread(jumps.slice(1)),
      [median(times), quantile(times, 0.95), Math.max(...times)].map(figure).join(' / '),
      `${unfilled} of ${FRAMES}`,
    ])
  }

  console.log(`\nThe dashboard's grid on ${size.toLocaleString('en')} records, in ms. ${harness.machine()}.`)
  printTable(
    ['Order', 'Sorting', 'First jump', 'Later jumps', 'Frame: median / p95 / worst', 'Frames with a row missing'],
    rows,
  )
}
