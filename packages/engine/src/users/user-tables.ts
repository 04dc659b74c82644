import { tableOf } from '../store/row.ts'

/** Stands for users where `Access` takes a collection. No collection can have this name. */
export const USERS = ''

export const userTable = (workspace: string) => tableOf('user', workspace)

export const USER_SCHEMA_ID = 'attributes'
export const userSchemaTable = (workspace: string) => tableOf('user-schema', workspace)
