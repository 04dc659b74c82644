import { tableOf } from '../store/row.ts'

export const recordTable = (workspace: string, collection: string) => tableOf('record', workspace, collection)
