import { open } from 'cofferdb'
import { sync } from 'cofferdb/sync'
import { invoice } from '../records/page/invoices.mjs'

const BATCH = 1000
/** With no schema, which would slow only the load that a join is compared with. */
const collections = { invoices: { indexes: ['customer', 'status', 'amount'] } }

let db
let link

async function timed(work) {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** In a database that has joined no channel. Making the rows is not timed. */
export async function load(size) {
  db = await open('bench', { collections })
  let ms = 0
  for (let start = 0; start < size; start += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, size - start) }, (_, i) => invoice(start + i, size))
    ms += await timed(() => db.collection('invoices').createMany(rows, { returnResult: false }))
  }
  return ms
}

/** From the call of `sync`, Argon2 and connecting included, until all is durable on both sides. */
export async function join(options) {
  db ??= await open('bench', { collections })
  return timed(async () => {
    link = await sync(db, options)
    await link.flush()
  })
}

export const totals = async () => (await db.sql('SELECT count() AS n, sum(amount) AS amount FROM invoices')).data

/** Each is one field of one record, until the server has it. */
export async function edit(count) {
  const { data } = await db.collection('invoices').find({ limit: count, total: false })
  const times = []
  for (const { __id } of data)
    times.push(
      await timed(() =>
        db
          .collection('invoices')
          .update(__id, { priority: 9 })
          .then(() => link.flush()),
      ),
    )
  return times
}
