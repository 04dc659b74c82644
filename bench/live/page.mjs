import { open } from 'cofferdb'
import Dexie, { liveQuery } from 'dexie'
import { idOf, invoice } from '../records/page/invoices.mjs'

const BATCH = 1000
const QUERIES = 200
const TOP = 50

let size
let db
let invoices
let dexie
/** The same database, without the cache by which Dexie shows a write before it is committed. */
let uncached
let added = 0
let edits = 0

async function timed(work) {
  const start = performance.now()
  await work()
  return performance.now() - start
}

const range = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i)

export async function load(records) {
  size = records
  db = await open('bench', { collections: { invoices: { indexes: ['customer', 'status', 'amount'] } } })
  invoices = db.collection('invoices')
  dexie = new Dexie('bench', { chromeTransactionDurability: 'strict' })
  uncached = new Dexie('bench', { chromeTransactionDurability: 'strict', cache: 'disabled' })
  for (const one of [dexie, uncached]) one.version(1).stores({ invoices: 'id, customer, status, amount' })
  for (let start = 0; start < size; start += BATCH) {
    const numbers = range(Math.min(BATCH, size - start), start)
    await invoices.createMany(
      numbers.map((n) => ({ __id: idOf(n), ...invoice(n, size) })),
      { returnResult: false },
    )
    await dexie.invoices.bulkAdd(numbers.map((n) => ({ id: idOf(n), ...invoice(n, size) })))
  }
  await db.checkpoint()
}

/** The even ones use an index. Each matches at most 20 records, as a list on a screen would. */
function whereOf(i) {
  const n = Math.floor((i * size) / QUERIES)
  if (i % 2 === 0) return i % 4 === 0 ? { customer: `customer-${i}` } : { amount: { $gte: n, $lt: n + 20 } }
  if (i % 4 === 1) return { number: { $gte: n, $lt: n + 20 } }
  return i % 8 === 3 ? { note: invoice(n, size).note } : { note: { $endsWith: ` ${n}` } }
}

/** New invoices are of new customers, and lie beyond every range. */
function newInvoice() {
  const n = size + added++
  return { ...invoice(n, size), customer: `new-${n}`, amount: -n, note: `New, reference ${n}` }
}

/** Edits go to any record, so some of them do alter a result. */
const WRITES = {
  update: { count: 300, run: () => invoices.update(idOf((++edits * 7919) % size), { priority: 10 + edits }) },
  insert: { count: 300, run: () => invoices.create(newInvoice()) },
  load: { count: 5, run: () => invoices.createMany(range(BATCH).map(newInvoice), { returnResult: false }) },
}

async function timeWrites() {
  const times = {}
  for (const [name, { count, run }] of Object.entries(WRITES))
    times[name] = await timed(async () => {
      for (let i = 0; i < count; i++) await run()
    }).then((ms) => ms / count)
  return times
}

/** The same writes with no live query and with them all, in the order given. */
export async function writeBoth(watchedFirst) {
  const alone = watchedFirst ? undefined : await timeWrites()
  const latest = []
  const stops = []
  let runs = 0
  for (const i of range(QUERIES))
    await new Promise((resolve, reject) => {
      const live = db.live((read) => {
        runs++
        return read.collection('invoices').find({ where: whereOf(i) })
      })
      stops.push(
        live.subscribe((page) => {
          latest[i] = page
          resolve()
        }, reject),
      )
    })
  runs = 0
  const watched = await timeWrites()
  const reruns = runs
  await new Promise((resolve) => setTimeout(resolve, 500))
  for (const i of range(QUERIES))
    if (JSON.stringify(latest[i]) !== JSON.stringify(await invoices.find({ where: whereOf(i) })))
      throw new Error(`The live query ${i} is not current`)
  for (const stop of stops) stop()
  return { alone: alone ?? (await timeWrites()), watched, reruns }
}

/** From the call of a write that puts a record first, to the subscriber's new result. */
export async function followTop(library, count) {
  const isCoffer = library === 'coffer'
  const table = { coffer: invoices, dexie: dexie.invoices, uncached: uncached.invoices }[library]
  const live = isCoffer
    ? db.live(
        async (read) => (await read.collection('invoices').find({ orderBy: { amount: 'desc' }, limit: TOP })).data,
      )
    : liveQuery(() => table.orderBy('amount').reverse().limit(TOP).toArray())
  let onResult
  const subscription = live.subscribe((rows) => onResult(rows))
  const until = (test) =>
    new Promise((resolve) => {
      onResult = (rows) => rows.length === TOP && test(rows[0]) && resolve()
    })
  await until(() => true)
  const times = []
  for (let i = 0; i < count; i++) {
    const [id, amount] = [idOf((++edits * 7919) % size), size + edits]
    const shown = until((first) => first.amount === amount)
    let written
    times.push(
      await timed(() => {
        written = table.update(id, { amount })
        return shown
      }),
    )
    await written
    await new Promise((resolve) => setTimeout(resolve, 20))
  }
  subscription.unsubscribe()
  return times
}
