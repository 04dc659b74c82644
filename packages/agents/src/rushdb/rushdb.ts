import { CofferError, type Visibility } from '@coffer/protocol'
import { type RouteSet, routes } from '../http/route.ts'
import { aiRoutes } from './ai-routes.ts'
import { graphRoutes } from './graph-routes.ts'
import { recordRoutes } from './record-routes.ts'
import { message, success } from './shapes.ts'

const isGone = (error: unknown) =>
  error instanceof CofferError && (error.code === 'NOT_FOUND' || error.code === 'TRANSACTION_CLOSED')

const transactionRoutes = routes({
  'POST /tx': async (db, { body }) => success({ id: (await db.tx.begin({ ttl: body.ttl })).id }),
  'GET /tx/:transaction': async (db, { params: { transaction: id } }) => {
    await db.tx.get(id).catch((error) => {
      throw isGone(error) ? new CofferError('NOT_FOUND', error.message) : error
    })
    return success({ id })
  },
  'POST /tx/:transaction/commit': async (db, { params: { transaction: id } }) => {
    await (await db.tx.get(id)).commit()
    return message(`Transaction (${id}) has been successfully committed.`)
  },
  'POST /tx/:transaction/rollback': async (db, { params: { transaction: id } }) => {
    try {
      await (await db.tx.get(id)).rollback()
    } catch (error) {
      if (isGone(error)) return message(`Transaction (${id}) not found.`)
      throw error
    }
    return message(`Transaction (${id}) has been rolled back.`)
  },
})

const SETTINGS = { selfHosted: true, dashboardUrl: '', googleOAuthEnabled: false, githubOAuthEnabled: false }

/** What RushDB's SDK speaks. */
export const rushdb: RouteSet = {
  prefix: '/api/v1',
  routes: {
    ...transactionRoutes,
    ...recordRoutes,
    ...graphRoutes,
    ...aiRoutes,
    'GET /sdk/settings': async () => success(SETTINGS),
  },
  async handleFor(caller, { headers, query, params }) {
    const db = caller.handle({ visibility: query.visibility?.toUpperCase() as Visibility | undefined })
    const transaction = headers.get('x-transaction-id')
    return transaction && !params.transaction ? db.tx.get(transaction) : db
  },
  errorBody: ({ status, message, code, details }) => ({
    success: false,
    statusCode: status,
    message,
    error: code,
    details,
  }),
}
