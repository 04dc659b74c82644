import type { Database } from '@coffer/client'
import {
  type AnyFields,
  CofferError,
  type DeliveryStatus,
  type Provider,
  type ProviderExportOptions,
  type TriggerInput,
} from '@coffer/protocol'
import { Created, flagParam, type Input, listParam, routes } from '../http/route.ts'
import { writeOptionsOf } from './record-routes.ts'
import { listShape, pagingOf, recordShape, snakeKeys, wholeListShape } from './shapes.ts'

export async function ingest(db: Database, { params, json }: Input<'workspace' | 'id'>) {
  const hooks = db.with({ workspace: params.workspace, actor: 'hook' }).hooks
  const { data, total } = await hooks.ingest(params.id, json as AnyFields).catch((error) => {
    // A stranger is not told which workspaces there are.
    throw error.code === 'NOT_FOUND' ? new CofferError('NOT_FOUND', 'No hook has this address') : error
  })
  return new Created(Array.isArray(json) ? { data: data.map(recordShape), meta: { total } } : recordShape(data[0]!))
}

export const automationRoutes = routes({
  'GET /:workspace/hooks': async (db, { query }) => wholeListShape(await db.hooks.list(), query),
  'POST /:workspace/hooks': async (db, { body }) =>
    new Created(snakeKeys(await db.hooks.create(body as { name: string; collection: string }))),
  'GET /:workspace/hooks/:id': async (db, { params }) => snakeKeys(await db.hooks.get(params.id)),
  'DELETE /:workspace/hooks/:id': (db, { params }) => db.hooks.delete(params.id),

  'GET /:workspace/triggers': async (db, { query }) => wholeListShape(await db.triggers.list(), query),
  'POST /:workspace/triggers': async (db, { body }) =>
    new Created(snakeKeys(await db.triggers.create(body as TriggerInput))),
  'GET /:workspace/triggers/:id': async (db, { params }) => snakeKeys(await db.triggers.get(params.id)),
  'DELETE /:workspace/triggers/:id': (db, { params }) => db.triggers.delete(params.id),
  'GET /:workspace/triggers/:id/deliveries': async (db, { params, query }) => {
    const paging = pagingOf(query)
    const page = await db.triggers.deliveries(params.id, { status: query.status as DeliveryStatus, ...paging })
    return listShape(page, paging, snakeKeys)
  },
  'POST /:workspace/triggers/:id/retry': (db, { params }) => db.triggers.retry(params.id),

  'GET /:workspace/endpoints': async (db, { query }) => wholeListShape(await db.endpoints.list(), query),
  'PUT /:workspace/endpoints/:id': async (db, { params, body }) =>
    snakeKeys(await db.endpoints.upsert(params.id, body)),
  'GET /:workspace/endpoints/:id': async (db, { params, query }) =>
    snakeKeys(await db.endpoints.get(params.id, { resolved: flagParam(query, 'resolved') })),
  'DELETE /:workspace/endpoints/:id': (db, { params }) => db.endpoints.delete(params.id),

  'POST /:workspace/providers/:provider/import': async (db, { params, json }) =>
    wholeListShape(await db.providers.import(params.provider as Provider, json as object), {}),
  'GET /:workspace/providers/:provider/export': (db, { params, query }) =>
    db.providers.export(params.provider as Provider, {
      collections: listParam(query, 'collections'),
      shape: query.shape as ProviderExportOptions['shape'],
    }),
  'POST /:workspace/providers/:provider/import-call/:collection': async (db, { params, body: { data, ...rest } }) =>
    recordShape(
      await db.providers.importCall(params.provider as Provider, params.collection, data, writeOptionsOf(rest)),
    ),
})
