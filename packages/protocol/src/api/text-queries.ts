import type { LongCallOptions } from './long-call.ts'
import type { AnyFields } from './records.ts'

/** An array for `?`, or an object for `{name:Type}`. */
export type QueryParameters = readonly unknown[] | Readonly<Record<string, unknown>>

export interface TextQueryOptions extends LongCallOptions {
  /** The most rows to give. SQL gives 1,000 unless told. */
  maxRows?: number
  /** Milliseconds, 10,000 unless told. */
  timeout?: number
}

export interface SqlOptions extends TextQueryOptions {
  /** Refuse the whole text, with FORBIDDEN, if any statement in it is not a SELECT. */
  readOnly?: boolean
}

export interface QueryResult<Row = AnyFields> {
  /** Each row is keyed by column name. */
  data: Row[]
  meta: {
    rows: number
    /** `maxRows` cut the result short. */
    has_more: boolean
    columns: string[]
    /** The records that were written or deleted. */
    changed: number
    warnings: string[]
  }
}

export interface BucketOptions extends TextQueryOptions {
  /** What `csv("name")` reads, by name. */
  files?: Readonly<Record<string, string | Uint8Array | Blob>>
}

export interface BucketResult<Row = AnyFields> extends QueryResult<Row> {
  /** What `export … to csv("name")` wrote, by name. */
  files?: Record<string, string>
  /** Whether a `begin!` is open on this handle, now that the text has run. */
  inTransaction: boolean
}

export interface ScanExplanation {
  /** A collection, or the name of a system table. */
  collection: string
  workspace: string
  /** The fields of the index that serves, or null if every record is a candidate. */
  index: string[] | null
  /** The records that the index leaves to be tested. */
  candidates: number
  /** The most records that must be opened, to test them or to return them. */
  opens: number
}

export interface Explanation {
  /** The indexes that serve. A compound one is its fields with commas between. */
  indexes: string[]
  /** The most records that must be opened. */
  opens: number
  scans: ScanExplanation[]
}

export interface TextQueriesApi {
  /** Several statements are parsed first, run in order until one fails, and give the last result. INSERT gives ids. */
  sql<Row = AnyFields>(text: string, params?: QueryParameters, options?: SqlOptions): Promise<QueryResult<Row>>
  bucket<Row = AnyFields>(
    text: string,
    params?: readonly unknown[],
    options?: BucketOptions,
  ): Promise<BucketResult<Row>>
  /** Takes SQL, bucket text or the query of `records.find`, and does not run it. */
  explain(query: string | object, params?: QueryParameters): Promise<Explanation>
}
