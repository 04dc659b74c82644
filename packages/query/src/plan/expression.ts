import type { Path, Value } from '@coffer/protocol'
import type { Query, SortKey } from './query.ts'

/**
 * Logic has three values: null is "unknown", and a condition holds only if it is true or a number other than 0.
 * Steps, lambdas and `some` each bind a name, which `of` refers to. An inner name hides an outer one.
 */
export type Expression =
  | { readonly kind: 'literal'; readonly value: Value }
  | Field
  | { readonly kind: 'meta'; readonly of: string; readonly name: MetaName }
  /** The whole record: its visible fields, with `__id` and the other metadata. */
  | { readonly kind: 'record'; readonly of: string }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Expression[] }
  | { readonly kind: 'not'; readonly operand: Expression }
  | Comparison
  | Membership
  | Some
  | Match
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  /** Only as the first argument of a call. */
  | { readonly kind: 'lambda'; readonly parameters: readonly string[]; readonly body: Expression }
  | { readonly kind: 'case'; readonly branches: readonly Branch[]; readonly otherwise: Expression }
  | { readonly kind: 'object'; readonly columns: readonly Column[] }
  | Aggregate
  | Window
  | Subquery

/**
 * The value at a path, or null. An array on the way gives an array of what its elements hold. Where a row has nothing
 * there, it is the field whose own name is the path with its dots.
 */
export interface Field {
  readonly kind: 'field'
  readonly of: string
  /** Empty for the named thing itself: a record's fields, an array's element, a lambda's parameter. */
  readonly path: Path
}

/** `created` and `updated` are ISO text. `order` rises with insertion. */
export type MetaName =
  | 'id'
  | 'collection'
  | 'workspace'
  | 'version'
  | 'created'
  | 'updated'
  | 'ownerId'
  | 'externalId'
  | 'externalSource'
  | 'deleted'
  | 'order'

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>='

/**
 * How values of different types meet. Each reads text as a date beside a Date. `booleans` also takes true as 1 beside
 * a number, and `text` also reads text that spells a number or a boolean.
 */
export type Coercion = 'dates' | 'booleans' | 'text'

/** Null if either side is null. Values of different types make `!=` true and the rest false. */
export interface Comparison {
  readonly kind: 'compare'
  readonly operator: Operator
  readonly left: Expression
  readonly right: Expression
  readonly coerce?: Coercion | undefined
}

/** As in standard SQL: null for a null operand, or if nothing is equal and the list holds a null. */
export interface Membership {
  readonly kind: 'in'
  readonly operand: Expression
  /** Gives an array. A constant one becomes a set. */
  readonly list: Expression
  readonly coerce?: Coercion | undefined
}

/**
 * Whether some value at a path passes the test, looking through arrays on the way and at the end. Null if the field
 * is missing or null, and false for an empty array. The test reads the value as the field `{ of: as, path: [] }`.
 */
export interface Some {
  readonly kind: 'some'
  readonly field: Field
  readonly as: string
  readonly test: Expression
}

/** Full-text search. A query that has one in its `where`, and no order, gives its best rows first. */
export interface Match {
  readonly kind: 'match'
  readonly field: Field
  readonly text: string
  /** Gives the BM25 score, or null, in place of true or false. */
  readonly score?: boolean
}

export interface Branch {
  readonly when: Expression
  readonly value: Expression
}

/** A named value, or all the fields of an object. A later column replaces an earlier one of the same name. */
export type Column =
  | { readonly name: string; readonly value: Expression }
  | { readonly name?: undefined; readonly value: Expression; readonly except?: readonly string[] }

/** Allowed in `select`, `having` and `orderBy`. Rows where an argument is null are passed over. */
export interface Aggregate {
  readonly kind: 'aggregate'
  readonly name: string
  readonly args: readonly Expression[]
  /** Constants, such as the level of a quantile. */
  readonly parameters?: readonly Value[] | undefined
  readonly distinct?: boolean | undefined
  readonly filter?: Expression | undefined
}

export interface Window {
  readonly kind: 'window'
  /** An aggregate, or a function of position such as `rank` or `lag`. */
  readonly call: Omit<Aggregate, 'kind'>
  readonly partitionBy: readonly Expression[]
  readonly orderBy: readonly SortKey[]
  /** Offsets from the current row: negative before it, and infinite for no bound. */
  readonly frame?: { readonly unit: 'rows' | 'range'; readonly start: number; readonly end: number } | undefined
}

/** May use the names of the queries around it. `value` is the first column of its one row; `list`, of each row. */
export interface Subquery {
  readonly kind: 'subquery'
  readonly gives: 'exists' | 'value' | 'list'
  readonly query: Query
}
