import type { Database } from '@coffer/client'
import { type AnyFields, CofferError, exactInteger, type FieldDefinition, invalid } from '@coffer/protocol'
import { flagParam, type Input, integerParam, type Query, routes } from '../http/route.ts'
import { recordShape, userShape } from './shapes.ts'

/** A search sends everything as text, so text that spells a number or a boolean finds that too. */
function conditions(body: AnyFields, fields: readonly FieldDefinition[]): AnyFields[] {
  return Object.entries(body).map(([name, value]) => {
    if (typeof value === 'object' && value !== null) throw invalid(`${name} must be text, a number or a boolean`)
    if (typeof value !== 'string') return { [name]: value }
    if (fields.some((field) => field.name === name && field.analyzed)) return { [name]: { $match: value } }
    if (!/^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value)) return { [name]: value }
    return { $or: [{ [name]: value }, { [name]: exactInteger(value) ?? JSON.parse(value) }] }
  })
}

/** `start` and `end` bound the time of creation. */
function period(query: Query, field: string): AnyFields[] {
  return Object.entries({ start: '$gte', end: '$lte' }).flatMap(([name, operator]) => {
    const time = integerParam(query, name)
    return time ? [{ [field]: { [operator]: new Date(Math.min(time, LAST_TIME)).toISOString() } }] : []
  })
}

const LAST_TIME = Date.UTC(9999, 11, 31)

const allOf = (parts: AnyFields[]) => (parts.length > 0 ? { $and: parts } : undefined)

function pageOf(query: Query) {
  const limit = integerParam(query, 'pageSize') ?? 20
  return { limit, skip: (integerParam(query, 'pageNumber') ?? 0) * limit }
}

/** A type that nothing was written to has no schema, and a token may not be allowed to read one. */
function noSchema(error: unknown) {
  if (error instanceof CofferError && (error.code === 'NOT_FOUND' || error.code === 'FORBIDDEN')) return { fields: [] }
  throw error
}

async function recordQuery(db: Database, { params, query, body, call }: Input<'type'>) {
  const { fields } = await db.collections.get(params.type).catch(noSchema)
  const owner = query.ownerId ? [{ __ownerId: query.ownerId }] : []
  return {
    labels: [params.type],
    where: allOf([...conditions(body, fields), ...owner, ...period(query, '__created')]),
    ...call,
  }
}

async function userQuery(db: Database, { query, body }: Input<never>) {
  const { fields } = await db.users.schema().catch(noSchema)
  return { where: allOf([...conditions(body, fields), ...period(query, 'createdAt')]) }
}

export const searchRoutes = routes({
  'POST /search/records/:type/datastore/:datastore': async (db, input) => {
    const { data } = await db.records.find({ ...(await recordQuery(db, input)), ...pageOf(input.query), total: false })
    return data.map((record) => recordShape(record, input.params.datastore))
  },
  'POST /search/records/:type/datastore/:datastore/count': async (db, input) =>
    db.records.count(await recordQuery(db, input)),
  'POST /search/users/datastore/:datastore': async (db, input) => {
    const { data } = await db.users.find({ ...(await userQuery(db, input)), ...pageOf(input.query) })
    const users = data.map((user) => userShape(user, input.params.datastore))
    return flagParam(input.query, 'basicDataOnly')
      ? users.map(({ id, username, updated }) => ({ id, username, updated }))
      : users
  },
  'POST /search/users/datastore/:datastore/count': async (db, input) =>
    (await db.users.find({ ...(await userQuery(db, input)), limit: 1 })).total,
})
