import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { openTestDatabase } from '../testing/open-test-database.ts'
import { hasShared, sharedPath } from '../testing/shared-data.ts'

const { tables, cases } = hasShared
  ? JSON.parse(readFileSync(sharedPath('data/clickhouse-answers/cases.json'), 'utf8'))
  : { tables: {}, cases: [{ sql: 'absent' }] }

const withoutBooleans = (value) =>
  Array.isArray(value) ? value.map(withoutBooleans) : typeof value === 'boolean' ? +value : value

describe.skipIf(!hasShared)('SQL gives the answer that ClickHouse gives', () => {
  let db
  beforeAll(async () => {
    db = await openTestDatabase()
    for (const [label, data] of Object.entries(tables)) await db.records.createMany({ label, data })
  })

  test.each(cases)('$sql', async ({ sql, params, rows }) => {
    const { data, meta } = await db.sql(sql, params)
    expect(withoutBooleans(data.map((row) => meta.columns.map((name) => row[name])))).toEqual(withoutBooleans(rows))
  })
})
