import { expectArray, expectOneOf, invalid } from '@coffer/protocol'
import { listParam, type Route, routes } from '../http/route.ts'
import { requireCollection } from './record-routes.ts'

export const runSql: Route<never> = (db, { body, call }) =>
  db.sql(body.query, body.params, { maxRows: body.max_rows, readOnly: body.write !== true, ...call })

/** The handle ends with the request, so a transaction that it kept would hold up all other writers until it expired. */
const runBucket: Route<never> = async (db, { body, call }) => {
  const leftOpen = async () => /begin/i.test(body.query) && db.bucket('rollback!').then(Boolean, () => false)
  const result = await db.bucket(body.query, body.params, { files: body.files, ...call }).catch(async (error) => {
    await leftOpen()
    throw error
  })
  if (await leftOpen()) throw invalid('The text ended inside a transaction, which was rolled back. End it with commit!')
  return result
}

export const queryRoutes = routes({
  'POST /:workspace/sql': runSql,
  'POST /:workspace/bucket': runBucket,

  'POST /:workspace/import': (db, { query, content, call }) => {
    const format = query.format ?? (/csv|tab-separated/.test(content.type) ? 'csv' : 'json')
    const { collection: label, encoding, delimiter } = query
    const options = { mergeBy: listParam(query, 'merge_by'), encoding, ...call }
    return expectOneOf(format, 'format', ['csv', 'json', 'ndjson']) === 'csv'
      ? db.records.importCsv({ label, data: content, options: { ...options, delimiter } })
      : db.records.importJson({
          label,
          data: content,
          options: { ...options, nested: query.nested as 'link' | 'keep' },
        })
  },
  'POST /:workspace/export': async (db, { body: { format, collections, ...query }, call }) => {
    for (const id of expectArray(collections ?? [], 'collections')) await requireCollection(db, id as string)
    return db.records.export({ labels: collections, ...query }, { format, ...call })
  },
})
