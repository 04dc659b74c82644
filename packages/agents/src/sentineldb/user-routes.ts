import type { Database } from '@coffer/client'
import type { AnyFields, UserInput } from '@coffer/protocol'
import { type Input, integerParam, routes } from '../http/route.ts'
import { locatedBy } from './datastores.ts'
import { recordShape, requireVersion, userShape } from './shapes.ts'

const ofUser = locatedBy('user', (db, id) => db.users.get(id))

/** A user that was read can be sent back as it is. */
const writable = ({ username, email, password, status, attributes, roles }: AnyFields): UserInput => ({
  username: username ?? undefined,
  email,
  password: password ?? undefined,
  status: status ?? undefined,
  attributes: attributes ?? undefined,
  roles: roles ?? undefined,
})

const allVersions = async (db: Database, id: string) => [...(await db.users.versions(id)).data, await db.users.get(id)]

const codeOf = ({ query, json }: Input<never>) => query.code ?? (json as AnyFields | undefined)?.code ?? json

const changeRoles = (change: (roles: string[], role: string) => string[]) =>
  ofUser<'role'>(async (db, { params: { id, role } }) => {
    const { roles, version } = await db.users.get(id)
    await db.users.update(id, { roles: change(roles, role) }, { ifVersion: version })
    return true
  })

const checkReset = ofUser((db, { params, query }) => db.users.checkPasswordReset(params.id, query.resetToken!))

export const userRoutes = routes({
  'POST /user/datastore/:datastore': async (db, { params, body }) =>
    userShape(await db.users.create(writable(body)), params.datastore),
  'POST /user/anonymize/:id': ofUser(async (db, { params }, at) => userShape(await db.users.anonymize(params.id), at)),
  'POST /user/forget/:id': ofUser((db, { params }) => db.users.forget(params.id)),
  'POST /user/validatePasswordReset': (db, input, caller) =>
    checkReset(db, { ...input, params: { id: input.query.userId! } }, caller),

  'GET /user/:id': ofUser(async (db, { params }, at) => userShape(await db.users.get(params.id), at)),
  'PUT /user/:id': ofUser(async (db, { params, body }, at) =>
    userShape(await db.users.update(params.id, writable(body), { replaceAttributes: body.attributes != null }), at),
  ),
  'DELETE /user/:id': ofUser((db, { params }) => db.users.delete(params.id)),
  'GET /user/:id/versions': ofUser(async (db, { params }) =>
    (await allVersions(db, params.id)).map(({ version }) => version),
  ),
  'GET /user/:id/versions/:version': ofUser<'version'>(async (db, { params }, at) =>
    userShape(requireVersion(await allVersions(db, params.id), params.version), at),
  ),
  'GET /user/:id/exportUserData': ofUser(async (db, { params }, at) => {
    const { user, records, attachments, ...rest } = await db.users.export(params.id)
    const files = attachments.map(async (file) => ({
      ...file,
      content: new Uint8Array(await file.content.arrayBuffer()),
    }))
    return {
      user: userShape(user, at),
      records: records.map((record) => recordShape(record, at)),
      attachments: await Promise.all(files),
      ...rest,
    }
  }),
  'POST /user/:id/addRole/:role': changeRoles((roles, role) => [...new Set([...roles, role])]),
  'POST /user/:id/removeRole/:role': changeRoles((roles, role) => roles.filter((other) => other !== role)),

  'POST /user/:id/changePassword': ofUser(async (db, { params, body: { oldPassword, newPassword, resetToken } }) => {
    if (resetToken) await db.users.resetPassword(params.id, { resetToken, newPassword })
    else await db.users.changePassword(params.id, { oldPassword, newPassword })
    return true
  }),
  'POST /user/:id/initiatePasswordReset': ofUser(async (db, { params, query }) => {
    const expiresIn = (integerParam(query, 'expiryHours') ?? 24) * 3600
    return (await db.users.createPasswordReset(params.id, { expiresIn })).resetToken
  }),
  'POST /user/:id/2fa/enroll': ofUser((db, { params }) => db.users.enrollTotp(params.id)),
  'POST /user/:id/2fa/confirm': ofUser(async (db, input, at) =>
    userShape(await db.users.confirmTotp(input.params.id, codeOf(input)), at),
  ),
  'POST /user/:id/2fa/disable': ofUser(async (db, input, at) =>
    userShape(await db.users.disableTotp(input.params.id, codeOf(input)), at),
  ),
})
