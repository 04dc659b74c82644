import type { Fields, Path } from '@coffer/protocol'
import type { Body, Change, Kind, Row, TableRef } from './row.ts'
import type { TableReader } from './table-reader.ts'

/**
 * What an index is asked for: see `indexKeyOf`. A bigint is the nearest number, a Date its milliseconds, and an object or
 * bytes a digest, so a lookup may find too much, never too little. Arrays are looked through.
 */
export type IndexKey = string | number | boolean | { readonly digest: string }

/** Both ends are included, and text goes by code point. An end that is left out is open. */
export type KeyRange = { type: 'number'; min?: number; max?: number } | { type: 'string'; min?: string; max?: string }

/** Says that every wanted row has, at this path, some value that is among `keys` or in one of `ranges`. */
export interface Hint {
  /** A field's path, or one of `['__id']`, `['__ownerId']` and `['__externalId']`, which are always indexed. */
  readonly path: Path
  readonly keys?: readonly IndexKey[]
  readonly ranges?: readonly KeyRange[]
}

export interface Candidates {
  /** In insertion order. Test each: some may not meet the hints. */
  readonly rows: readonly Row[]
  /** The paths of the index that served, or none if this is the whole table. */
  readonly index: readonly Path[]
}

/**
 * The database at one moment: the commit that was the last when the read began, plus a transaction's own changes. It
 * knows nothing of access. It is valid only inside the `read` or `write` that gave it. What it gives is shared: do not
 * change it. Heads are read from the disk as they are asked for, and a row is one object for as long as it is held.
 */
export interface View {
  /** Every kind of row that the features declare. */
  readonly kinds: readonly Kind[]
  /** The tables that hold rows or tombstones: of one kind or of all, in one workspace or in all. */
  tables(kind: string | undefined, workspace?: string): TableRef[]
  /** A live row. */
  get(table: TableRef, id: string): Row | undefined
  /** A live row, in whichever table of the kind and workspace has that id. */
  locate(kind: string, workspace: string, id: string): Row | undefined
  tombstone(table: TableRef, id: string): Row | undefined
  /** Live rows, in insertion order. It reads every head at once: for a table that can be large, use `slices`. */
  rows(table: TableRef): readonly Row[]
  tombstones(table: TableRef): readonly Row[]
  /** The live rows or the tombstones past an `order`, in insertion order, in lists that can each be opened at once. */
  slices(table: TableRef, options?: { tombstones?: boolean; after?: number }): AsyncIterable<readonly Row[]>
  count(table: TableRef): number
  /** For each top-level field of a collection, how many live records have it. */
  fields(table: TableRef): ReadonlyMap<string, number>
  /** A number that rises with each commit to the table: where two are equal, so are the rows. A draft gives its base's. */
  changedAt(table: TableRef): number
  /** The live rows that may meet all the hints, by the narrowest index. Hints that no index serves are passed over. */
  lookup(table: TableRef, hints: readonly Hint[]): Candidates
  /** The first `count` live rows, in insertion order. */
  first(table: TableRef, count: number): readonly Row[]
  /** Live rows, in insertion order, among which are the first `count` by a top-level field; nothing if no index can tell. */
  leading(table: TableRef, field: string, descending: boolean, count: number): readonly Row[] | undefined
  /** For a query's scan. None if the table never had a row. */
  reader(table: TableRef): TableReader | undefined
  /** Gives what `look` does, without blocking on pages that are not in memory. It must only read, and may run again. */
  whenRead<T>(look: () => T): Promise<T>
  /** The same for each of many items, whose pages are read side by side. */
  mapWhenRead<T, U>(items: readonly T[], look: (item: T) => U): Promise<U[]>
  /** The live rows that have these ids, in their order. For more than a few, it is far quicker than `get`. */
  getAll(table: TableRef, ids: readonly string[]): Promise<Row[]>
  /** Whether `row.indexed` holds all there is at this path, so that reading it needs no body. */
  covers(table: TableRef, path: Path): boolean
  /** A row's data if it is in memory already. */
  peek(row: Row): Fields | undefined
  /** Opens bodies, in the order given, through the cache. Cut a long list with `slicesOf` first. */
  open(rows: readonly Row[]): Promise<Fields[]>
  /** The same as `encodeValue` would write of them, with no parsing. */
  openTexts(rows: readonly Row[]): Promise<string[]>
  /** The same for rows that carry bytes. These are not cached. */
  openBodies(rows: readonly Row[]): Promise<Body[]>
}

export interface Put {
  readonly id: string
  /** Becomes the draft's: do not change it afterwards. */
  readonly data: Fields
  readonly bytes?: Uint8Array | undefined
  /** Not carried over from the row replaced. Must name a user of the table's workspace. */
  readonly ownerId?: string | undefined
  readonly externalId?: string | undefined
  readonly externalSource?: string | undefined
  /** Not carried over either. */
  readonly schemaVersion?: number | undefined
  /** For a row that was first written elsewhere. Otherwise the version rises by one and the time is now. */
  readonly version?: number
  readonly created?: number
  readonly updated?: number
}

/** A view that can be written to. Nothing reaches the vault or another reader until it commits. */
export interface Draft extends View {
  /** Every change so far, in the order in which they were made. */
  readonly steps: readonly Change[]
  /** Adds or replaces a row. Refuses data that is not a `Value`, or is past the limits of a record. */
  put(table: TableRef, put: Put): Row
  /** Replaces a row with a tombstone. */
  bury(row: Row): void
  /** Removes a row or a tombstone without trace. Dropping a user or a workspace destroys its key. */
  drop(row: Row): void
  /** Writes a committed row again as it is, so that it is sealed under the key that is now right for it. */
  reseal(row: Row, body: Body): void
  /** Brings the indexes up to what the rows written so far declare. Each write ends with this anyway. */
  cover(): Promise<void>
  /** The net effect so far: one change for each row, from the last commit to now. */
  changes(): Change[]
  /** After the commit, also erase what was removed from the write-ahead log, the segments and all side files. */
  scrub(): void
}
