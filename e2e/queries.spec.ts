import { expect, test } from './support/index.ts'

test('linked records give the same total in every language, in the worker and after a reopen', async ({ tab }) => {
  const answers = await tab.evaluate(async () => {
    const first = await coffer.open('queries', { collections: { Line: { indexes: ['sku'] } } })
    const data = [
      {
        no: 1,
        Line: [
          { sku: 'tea', qty: 2 },
          { sku: 'jam', qty: 1 },
        ],
      },
      { no: 2, Line: [{ sku: 'tea', qty: 5 }] },
    ]
    await first.records.importJson({ label: 'Order', data })
    await first.close()

    const db = await coffer.open('queries')
    const results = await Promise.all([
      db.records.find({
        labels: ['Order'],
        where: { Line: { $alias: '$line', sku: 'tea' } },
        select: { qty: { $sum: '$line.qty' } },
        groupBy: ['qty'],
      }),
      db.records.aggregate('Line', {
        filter: { field: 'data.sku', op: 'eq', value: 'tea' },
        aggregations: [{ fn: 'sum', field: 'data.qty', alias: 'qty' }],
      }),
      db.sql('SELECT sum(qty) AS qty FROM relationships JOIN Line ON Line.__id = target_id WHERE sku = ?', ['tea']),
      db.bucket('get sum(qty) from Line where sku = "tea"'),
    ])
    await db.close()
    return results.map(({ data }) => data)
  })
  expect(answers).toEqual([[{ qty: 7 }], [{ qty: 7 }], [{ qty: 7 }], [{ 'sum(qty)': 7 }]])
})
