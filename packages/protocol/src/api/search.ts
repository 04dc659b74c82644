import type { AggregateQuery, ListQuery, ListResult } from './filter.ts'
import type { LongCallOptions } from './long-call.ts'
import type { AnyFields, CofferRecord, Page, RecordMeta } from './records.ts'
import type { FieldPath, Where } from './where.ts'

export type * from './filter.ts'
export type * from './where.ts'

export type SortDirection = 'asc' | 'desc'

/** A direction alone orders by id. */
export type OrderBy<T = AnyFields> = SortDirection | { [P in FieldPath<T> | keyof RecordMeta]?: SortDirection }

/** The plural units take a `size`. */
export type TimeUnit = `${'second' | 'minute' | 'hour' | 'month' | 'year'}${'' | 's'}` | 'day' | 'week' | 'quarter'

interface Slice {
  orderBy?: OrderBy
  skip?: number
  limit?: number
  unique?: boolean
}

/** `'$alias.field'`, or a function. `alias` defaults to `'$record'`, the record that was matched. */
export type Aggregation =
  | string
  | { fn: 'count'; field?: string; alias?: string; unique?: boolean }
  | { fn: 'sum' | 'min' | 'max'; field: string; alias?: string }
  | { fn: 'avg'; field: string; alias?: string; precision?: number }
  | ({ fn: 'collect'; field?: string; alias?: string; aggregate?: Record<string, Aggregation> } & Slice)
  | { fn: 'timeBucket'; field: string; alias?: string; granularity: TimeUnit; size?: number }
  | { fn: `vector.similarity.${'cosine' | 'euclidean'}`; field: string; alias?: string; query: readonly number[] }

type Pair = readonly [Selection, Selection]

/** Text is a reference: `'$alias.field'` or `'$alias'`. */
export type Selection =
  | string
  | number
  | boolean
  | { $sum: Selection }
  | { $min: Selection }
  | { $max: Selection }
  | { $avg: Selection; $precision?: number }
  | { $count: Selection }
  | { $add: Pair }
  | { $subtract: Pair }
  | { $multiply: Pair }
  | { $divide: Pair }
  | { $ref: string }
  | { $timeBucket: { field: string; unit: TimeUnit; size?: number } }
  | {
      $collect: ({ from: string } | { label: string; where?: Where<AnyFields> }) &
        Slice & { select?: Record<string, Selection> }
    }

/** Which records, and in what order. With no `labels`, every collection. */
export interface SearchQuery<T = AnyFields, Schema = Record<never, never>> extends LongCallOptions {
  labels?: readonly string[]
  where?: Where<T, Schema>
  /** Oldest first if left out, or best first with `$match`. */
  orderBy?: OrderBy<T>
  skip?: number
  limit?: number
  /** `false` spares counting the matches beyond the page. `total` is then the size of the page. */
  total?: boolean
  /** In milliseconds; 10,000 by default. */
  timeout?: number
}

/** A search that computes outputs: added to each record, or with `groupBy` one row for each group. */
export type ComputedQuery<T = AnyFields, Schema = Record<never, never>> = Omit<SearchQuery<T, Schema>, 'orderBy'> & {
  orderBy?: OrderBy
  /** A field, `'$alias.field'`, or the name of an output. */
  groupBy?: readonly string[]
} & (
    | { select: Record<string, Selection> }
    | { aggregate: Record<string, Aggregation> }
    | { groupBy: readonly string[] }
  )

/** The part of `db.records` that searches. `db.collection(name)` has it for its own type. */
export interface RecordSearchApi<T = AnyFields, Schema = Record<never, never>> {
  find(query: ComputedQuery<T, Schema>): Promise<Page<AnyFields>>
  find(query?: SearchQuery<T, Schema>): Promise<Page<CofferRecord<T>>>
  findOne(query: ComputedQuery<T, Schema>): Promise<AnyFields | null>
  findOne(query?: SearchQuery<T, Schema>): Promise<CofferRecord<T> | null>
  /** AMBIGUOUS if several records match. */
  findUniq(query: ComputedQuery<T, Schema>): Promise<AnyFields | null>
  findUniq(query?: SearchQuery<T, Schema>): Promise<CofferRecord<T> | null>
  count(query?: SearchQuery<T, Schema>): Promise<number>
  /** Refused with neither `labels` nor `where`. */
  delete(query: SearchQuery<T, Schema>): Promise<{ deleted: number }>
  list(collection: string, query?: ListQuery): Promise<ListResult<T>>
  aggregate(collection: string, query: AggregateQuery): Promise<{ data: AnyFields[] }>
}
