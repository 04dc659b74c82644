import type { Fields, Path } from '@coffer/protocol'
import type { Expression, Match } from '../plan/expression.ts'
import type { Related, Scan } from '../plan/query.ts'

/** A row that has not been opened. */
export interface Stored {
  readonly table: { readonly workspace: string; readonly name: string }
  readonly id: string
  readonly order: number
  readonly version: number
  readonly created: number
  readonly updated: number
  readonly ownerId?: string | undefined
  readonly externalId?: string | undefined
  readonly externalSource?: string | undefined
  readonly deleted: boolean
  /** The fields that can be read without opening it. */
  readonly indexed: Fields
}

/** All that a query will read of one step's rows. An empty path means every field. */
export interface Needs {
  readonly paths: readonly Path[]
  readonly matches: readonly Match[]
}

export interface ScanNeeds extends Needs {
  /** Read only from the rows of the page. */
  readonly latePaths: readonly Path[]
  /** The most rows that the page can hold. */
  readonly pageSize: number
  /** Every wanted row meets these, and they read no other row. The executor tests them again. */
  readonly conditions: readonly Expression[]
  /** Only the first `count` rows will be used, by this field or else by insertion, so others may be left out. */
  readonly leading?: { readonly field?: string; readonly descending?: boolean; readonly count: number } | undefined
}

export interface Reader<R extends Stored = Stored> {
  score(match: Match, row: R): number | undefined
}

export interface ScanReader<R extends Stored = Stored> extends Reader<R> {
  /** In insertion order. */
  readonly rows: readonly R[]
  /** How many rows there are, if `leading` let some be left out. */
  readonly size?: number | undefined
  /** Conditions that all of `rows` are known to meet, and that need no test. */
  readonly proven?: readonly Expression[]
  /** Whether `indexed` may be read for this path. */
  covers(path: Path): boolean
  load(rows: readonly R[], paths: readonly Path[]): Promise<readonly Fields[]>
}

export interface Neighbours<R extends Stored = Stored> {
  readonly rows: readonly R[]
  readonly data: readonly Fields[]
}

export interface LinkReader<R extends Stored = Stored> extends Reader<R> {
  /** Called for each row, so it should seldom give a promise. */
  neighbours(from: R): Neighbours<R> | Promise<Neighbours<R>>
}

/** Where a plan's rows come from. Each step is opened before any runs, and gives only what the caller may see. */
export interface Source<R extends Stored = Stored> {
  scan(step: Scan, needs: ScanNeeds): Promise<ScanReader<R>>
  follow(step: Related, needs: Needs): Promise<LinkReader<R>>
  /** A whole record, with its metadata. */
  present(row: R, data: Fields): Fields
  /** Lets other work in, and throws if the caller gave up. */
  pause(): Promise<void>
}
