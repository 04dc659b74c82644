import type { Fields, Path } from '@coffer/protocol'

/**
 * Everything stored is a row in a table: records, and also links, users, tokens, definitions and vectors.
 * A table is named by its kind, its workspace (`''` for what belongs to the whole database) and a name, which
 * for records is the collection and for most other kinds is `''`.
 */
export interface TableRef {
  readonly kind: string
  readonly workspace: string
  readonly name: string
}

export const tableOf = (kind: string, workspace = '', name = ''): TableRef => ({ kind, workspace, name })

/** How a kind of row is kept. The name is part of the stored format. */
export interface Kind {
  readonly name: string
  /** Its data is small, and its head holds it whole, as `row.indexed`. For configuration. */
  readonly resident?: boolean
  /** The paths that `row.indexed` holds and `lookup` can use. Records get theirs from their collection. */
  readonly indexes?: readonly Path[]
  /** For a `resident` kind whose rows set the indexes of another table. A list of several paths is a compound index. */
  declares?(row: Row): { table: TableRef; indexes: readonly (readonly Path[])[] }
  /** Its changes stay out of the audit trail. For bookkeeping and for parts of another row. */
  readonly unaudited?: boolean
  /** `onCommit` needs each of its changes, so a large write keeps them in memory, as it does `resident` ones. */
  readonly alwaysListed?: boolean
  /** Configuration that a preview copies and a promotion applies. Must be `resident`, in the table named `''`. */
  readonly promoted?: {
    /** Fields that belong to one workspace: never copied, compared or shown, and made anew by this. */
    readonly secrets?: () => Fields
  }
}

/** One version of a row, without its body. It never changes: a write makes a new one. */
export interface Row {
  readonly table: TableRef
  readonly id: string
  /** Rises with insertion, across all tables, and survives updates. */
  readonly order: number
  readonly version: number
  /** Epoch milliseconds. */
  readonly created: number
  readonly updated: number
  /** The user whose key seals it, and with whom it is forgotten. */
  readonly ownerId: string | undefined
  readonly externalId: string | undefined
  readonly externalSource: string | undefined
  /** A tombstone. It has no fields. */
  readonly deleted: boolean
  /** The data cut down to the table's covered paths, in the same shape, so one reader serves both. */
  readonly indexed: Fields
  /** The names of a record's top-level fields. */
  readonly fields: readonly string[]
  /** Its place in the vault: unique, rising, never used twice; 0 until it is committed. */
  readonly seq: number
  /** About how many bytes its body takes in the vault. `slicesOf` goes by it. */
  readonly size: number
  /** The version of its collection that wrote a record. None if the collection had none. */
  readonly schemaVersion: number | undefined
}

/** What a row holds. Shared with the cache, so never change it. */
export interface Body {
  readonly data: Fields
  readonly bytes?: Uint8Array | undefined
}

export interface Change {
  readonly table: TableRef
  readonly id: string
  /** What was there, which may be a tombstone. */
  readonly before: Row | undefined
  /** What is there now: a row, a tombstone, or nothing if it was dropped. */
  readonly after: Row | undefined
  /** The same row sealed under another key, and so no change to anyone but the vault. Never given to `onChange`. */
  readonly resealed?: boolean
}
