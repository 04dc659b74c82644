/** Each contender stores vectors and gives a `search` for the numbers of the nearest ten. */
import * as orama from '@orama/orama'
import { open } from 'cofferdb'
import { COUNT, DIMENSIONS } from './workload.js'

const PLACE = { label: 'Job', propertyName: 'description' }
export const BATCH = 1000

export async function openCoffer(name, index) {
  const db = await open(name, { collections: { Job: { indexes: ['city'] } } })
  const { id } = index
    ? await db.ai.indexes.create({ ...PLACE, external: true, ...index })
    : (await db.ai.indexes.find()).data[0]
  const find = (queryVector, options) => db.ai.search({ ...PLACE, queryVector, limit: COUNT, ...options })
  return {
    db,
    store: (first, vectors) =>
      db.records.createMany({
        label: PLACE.label,
        data: vectors.map((_, i) => ({ n: first + i, title: `Job ${first + i}`, city: `City ${(first + i) % 100}` })),
        vectors: vectors.map((vector) => [{ propertyName: PLACE.propertyName, vector }]),
        options: { returnResult: false },
      }),
    ready: () => db.ai.indexes.whenReady(id),
    stats: () => db.ai.indexes.stats(id),
    search: async (query, options) => (await find(query, options)).data.map(({ n }) => n),
    async meanScanned(queries) {
      let scanned = 0
      for (const query of queries) scanned += (await find(query, { explain: true })).plan.scanned
      return scanned / queries.length
    },
  }
}

export async function buildOrama(vectors) {
  const db = orama.create({ schema: { embedding: `vector[${DIMENSIONS}]` } })
  for (const [n, vector] of vectors.entries()) await orama.insert(db, { id: String(n), embedding: Array.from(vector) })
  return {
    // `similarity` is the lowest cosine that it gives back. Its default, 0.8, would drop true neighbours.
    async search(query, similarity) {
      const vector = { value: query, property: 'embedding' }
      const { hits } = await orama.search(db, {
        mode: 'vector',
        vector,
        similarity,
        limit: COUNT,
        includeVectors: true,
      })
      return hits.map(({ id }) => Number(id))
    },
  }
}

export async function buildHnswlib(vectors) {
  const module = await import('hnswlib-wasm')
  await module.__tla
  const { HierarchicalNSW } = await module.loadHnswlib()
  const index = new HierarchicalNSW('cosine', DIMENSIONS, '')
  // The defaults of hnswlib itself: 16 links, and 200 candidates while building.
  index.initIndex(vectors.length, 16, 200, 100)
  for (const [n, vector] of vectors.entries()) index.addPoint(vector, n, false)
  return {
    search(query, ef) {
      index.setEfSearch(ef)
      return index.searchKnn(query, COUNT, undefined).neighbors
    },
  }
}
