import { openTestDatabase } from '@coffer/engine/testing/open-test-database'
import { expect, test } from 'vitest'
import { matchingIds } from './matching-ids.ts'

const VALUES = [3, null, 'b', [2, 9], true, 3, new Date(5), 'é', 4n, {}, -1, [], 'b', null, false]
const rows = [...VALUES, ...VALUES].map((value, n) => ({ n, id: value, all: value, indexed: value, odd: n % 2 === 1 }))
const db = await openTestDatabase()
await db.collections.upsert('things', { indexes: ['indexed'] })
await db.records.createMany({ label: 'things', data: [{ n: -1, odd: true }, ...rows] })

test.each(['id', 'all', 'indexed', 'odd', 'absent', '__id', '__updated'])(
  'the ids sorted by %s are in the order of a page, whatever the ties, gaps and types',
  async (field) => {
    for (const where of [undefined, { odd: true }, { indexed: { $gte: -1 } }, { n: 99 }])
      for (const orderBy of [undefined, { [field]: 'asc' }, { [field]: 'desc' }]) {
        const query = { labels: ['things'], where, orderBy }
        const { data } = await db.records.find({ ...query, limit: 400 })
        expect(await matchingIds(db, query)).toEqual(data.map(({ __id }) => __id))
      }
  },
)
