import type { Path } from '@coffer/protocol'
import type { Expression } from './expression.ts'
import type { Query } from './query.ts'

/** What a statement writes to. With no workspace, the caller's own. */
export type Target =
  | { readonly kind: 'records'; readonly collection: string; readonly workspace?: string | undefined }
  | { readonly kind: 'users'; readonly workspace?: string | undefined }

/** A field, whose parents are made as needed, or a piece of a record's metadata. */
export type Destination = Path | 'id' | 'ownerId' | 'externalId' | 'externalSource'

export interface Assignment {
  readonly to: Destination
  readonly value: Expression
}

export type Mutation = Insert | Update | Delete

export interface Insert {
  readonly kind: 'insert'
  readonly target: Target
  /** The values of each row, or a query whose columns go to `columns` in order, or else to fields of their names. */
  readonly rows:
    | readonly (readonly Assignment[])[]
    | { readonly query: Query; readonly columns?: readonly Destination[] | undefined }
}

/** `where` and the assignments read the row, as it was, by the name `as`. */
export interface Update {
  readonly kind: 'update'
  readonly target: Target
  readonly as: string
  readonly where?: Expression | undefined
  readonly set: readonly Assignment[]
}

export interface Delete {
  readonly kind: 'delete'
  readonly target: Target
  readonly as: string
  readonly where?: Expression | undefined
}
