/** Flags: `--size=100000` and `--rounds=4`. */
import { figure, median, printTable, withSpread } from '../report.mjs'

const WRITES = { update: 'Update one record', insert: 'Insert one record', load: 'Insert 1,000' }
const TOPS = { dexie: 'From a write to a live top 50', uncached: 'The same, where Dexie too waits for the commit' }

const inPage = (tab, name, ...args) =>
  tab.evaluate(async ([name, args]) => (await import('/bench/live/page.mjs'))[name](...args), [name, args])

export default async function liveSuite(harness) {
  const size = Number(harness.flags.size ?? 100_000)
  const tab = await harness.restart('live')
  await inPage(tab, 'load', size)
  const writes = []
  const top = { coffer: [], dexie: [], uncached: [] }
  for (let round = 0; round < Number(harness.flags.rounds ?? 4); round++) {
    writes.push(await inPage(tab, 'writeBoth', round % 2 === 1))
    for (const library of Object.keys(top)) top[library].push(...(await inPage(tab, 'followTop', library, 25)))
  }

  console.log(`\nLive queries on ${size.toLocaleString('en')} records. ${harness.machine()}.`)
  printTable(
    ['Write', 'Alone, ms', 'With 200 live queries, ms', 'Ratio (target: at most 1.33)'],
    Object.entries(WRITES).map(([name, title]) => {
      const [alone, watched] = ['alone', 'watched'].map((side) => writes.map((round) => round[side][name]))
      return [title, withSpread(alone), withSpread(watched), figure(median(watched) / median(alone))]
    }),
  )
  console.log(`Queries that ran again in a round of 605 writes: ${withSpread(writes.map(({ reruns }) => reruns))}`)
  printTable(
    ['Work', 'Coffer, ms', 'Dexie, ms', 'Times as fast (target: at least 1)'],
    Object.entries(TOPS).map(([library, title]) => [
      title,
      withSpread(top.coffer),
      withSpread(top[library]),
      figure(median(top[library]) / median(top.coffer)),
    ]),
  )
}
