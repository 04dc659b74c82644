/** The measurements, which run in a tab. */
import { plainNearest } from '@coffer/vector/testing/plain-nearest'
import { parseSift } from '@coffer/vector/testing/sift'
import { BATCH, buildHnswlib, buildOrama, openCoffer } from './contenders.js'
import { COUNT, cosineCost, DIMENSIONS, queriesFrom, timed, trial, trials, truthFor, vector } from './workload.js'

const QUERIES = 200
const PROBES = [4, 8, 16, 32, 48, 64, 128]
const EFS = [10, 20, 40, 60, 80, 120, 160, 320]

/** Other queries than the timed ones: they warm the code, and not the answers. */
async function warm(search) {
  for (const query of queriesFrom(QUERIES, 100)) await search(query)
}

export async function compare({ size, hnswlib, leastRecall }) {
  const vectors = Array.from({ length: size }, (_, n) => vector(n))
  const queries = queriesFrom(0, QUERIES)
  const oracle = truthFor(queries)
  for (const [n, stored] of vectors.entries()) oracle.see(n, stored)
  const truth = oracle.neighbours
  const measure = async (search) => {
    await warm(search)
    return trial(queries, truth, search)
  }

  const loading = await openCoffer('compare', { dimensions: DIMENSIONS, kind: 'ivf' })
  const storing = await timed(async () => {
    for (let first = 0; first < size; first += BATCH) await loading.store(first, vectors.slice(first, first + BATCH))
  })
  const indexing = await timed(loading.ready)
  const stats = await loading.stats()
  const scanned = await loading.meanScanned(queries)
  await loading.db.close()

  const orama = await buildOrama(vectors)
  const searchOrama = (query) => orama.search(query, 0)
  await warm(searchOrama)

  /** In a database just opened, so that no record or full vector of an answer is in a cache. */
  async function measureCoffer(options, rival) {
    const coffer = await openCoffer('compare')
    const search = (query) => coffer.search(query, options)
    await warm(search)
    const [own, beside] = await trials(queries, truth, rival ? [search, rival] : [search])
    await coffer.db.close()
    return { ...own, beside }
  }
  const coffer = { storeMs: storing.ms, indexMs: indexing.ms, stats, scanned, curve: [] }
  coffer.exact = await measureCoffer({ exact: true }, searchOrama)
  coffer.ivf = await measureCoffer({}, searchOrama)
  for (const probes of PROBES) coffer.curve.push({ setting: probes, ...(await measureCoffer({ probes })) })
  const probes = coffer.curve.find(({ recall }) => recall >= leastRecall)?.setting
  coffer.leanest = { probes, ...(await measureCoffer({ probes }, searchOrama)) }

  // Nobody knows this before they have the answer, but it shows Orama at its very best: it then has little to sort.
  const cosineOf = (q) => -cosineCost(queries[q], vectors[truth[q].at(-1)]) / Math.hypot(...queries[q])
  const threshold = Math.min(...queries.map((_, q) => cosineOf(q))) - 0.001
  const results = {
    size,
    coffer,
    orama: coffer.ivf.beside,
    oramaTuned: await measure((query) => orama.search(query, threshold)),
  }
  if (!hnswlib) return results

  const built = await timed(() => buildHnswlib(vectors))
  const curve = []
  for (const ef of EFS) curve.push({ setting: ef, ...(await measure((query) => built.result.search(query, ef))) })
  return { ...results, hnswlib: { buildMs: built.ms, curve } }
}

export async function caseStudy({ size }) {
  const queries = queriesFrom(0, QUERIES / 4)
  const [all, inCity] = [truthFor(queries), truthFor(queries)]
  let coffer = await openCoffer('case-study', { dimensions: DIMENSIONS })
  let storeMs = 0
  for (let first = 0; first < size; first += BATCH) {
    const vectors = Array.from({ length: BATCH }, (_, i) => vector(first + i))
    for (const [i, stored] of vectors.entries()) {
      all.see(first + i, stored)
      if ((first + i) % 100 === 7) inCity.see(first + i, stored)
    }
    storeMs += (await timed(() => coffer.store(first, vectors))).ms
  }
  const indexMs = (await timed(coffer.ready)).ms
  const measure = async () => ({
    unfiltered: await trial(queries, all.neighbours, coffer.search),
    filtered: await trial(queries, inCity.neighbours, (query) => coffer.search(query, { where: { city: 'City 7' } })),
    memory: await globalThis.workerMemory(),
  })
  const loaded = await measure()
  await coffer.db.close()

  const opening = await timed(() => openCoffer('case-study'))
  coffer = opening.result
  const firstSearch = await timed(() => coffer.search(vector(size)))
  const reopened = await measure()
  const stats = await coffer.stats()
  await coffer.db.close()
  return { size, storeMs, indexMs, stats, loaded, openMs: opening.ms, firstSearchMs: firstSearch.ms, reopened }
}

export async function sift(files) {
  const { vectors, queries } = parseSift(
    ...files.map((base64) => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))),
  )
  const coffer = await openCoffer('sift', { dimensions: 128, similarityFunction: 'euclidean', kind: 'ivf' })
  await coffer.store(0, vectors)
  await coffer.ready()
  const truth = queries.map((query) => plainNearest('euclidean', vectors, query, COUNT))
  const result = {
    ...(await trial(queries, truth, coffer.search)),
    share: (await coffer.meanScanned(queries)) / vectors.length,
  }
  await coffer.db.close()
  return result
}
