import type { CollectionDefinition, CollectionInfo, JsonSchema } from './collections.ts'
import type { ListedRecord } from './filter.ts'
import type { LongCallOptions } from './long-call.ts'
import type { AnyFields, Page, RecordTarget } from './records.ts'
import type { OrderBy, SearchQuery, SortDirection } from './search.ts'
import type { FieldType, Where } from './where.ts'

export interface Relationship {
  id: string
  type: string
  sourceId: string
  sourceLabel: string
  targetId: string
  targetLabel: string
  data: AnyFields
  version: number
  createdAt: string
  updatedAt: string
}

/** A record, its id, `'collection/id'`, or both parts. With a collection, an external id will do as well. */
export type LinkEnd = RecordTarget | { collection: string; id: string }

/** `out` is from the source to the target. */
export type LinkDirection = 'out' | 'in' | 'both' | 'outgoing' | 'incoming' | 'bidirectional'

type LinkEnds = LinkEnd | readonly LinkEnd[] | { data: readonly LinkEnd[] }

/** The part of `db.records` that links. */
export interface RecordLinksApi {
  /** Replaces any link of that type between each pair, whichever way it pointed. */
  attach(input: {
    source: LinkEnd
    target: LinkEnds
    options?: { type?: string; direction?: LinkDirection; data?: AnyFields }
  }): Promise<Page<Relationship>>
  /** With no options, removes every link between each pair. */
  detach(input: {
    source: LinkEnd
    target: LinkEnds
    options?: { type?: string | readonly string[]; typeOrTypes?: string | readonly string[]; direction?: LinkDirection }
  }): Promise<{ deleted: number }>
}

export interface RelationshipQuery extends LongCallOptions {
  /** Conditions on `type`, `sourceId`, `sourceLabel`, `targetId`, `targetLabel`, and the fields of the link's data. */
  where?: Where<AnyFields>
  source?: Pick<SearchQuery, 'labels' | 'where'>
  target?: Pick<SearchQuery, 'labels' | 'where'>
  orderBy?: OrderBy
  skip?: number
  limit?: number
}

interface JoinSide {
  label: string
  /** The field to join on. An array matches by any of its elements. */
  key?: string
  where?: Where<AnyFields>
}

export interface BulkLinkInput extends LongCallOptions {
  source: JoinSide
  target: JoinSide
  type?: string
  direction?: LinkDirection
  data?: AnyFields
  /** In place of keys: every source with every target. Needs a `where` on both sides. */
  manyToMany?: boolean
}

export interface RelationshipsApi {
  /** Writes the link with this `id`, or else the one with the same ends and type. `data` replaces what it had. */
  upsert(input: {
    source: LinkEnd
    target: LinkEnd
    type: string
    data?: AnyFields
    id?: string
  }): Promise<Relationship>
  get(id: string): Promise<Relationship>
  delete(id: string): Promise<{ deleted: number }>
  find(query?: RelationshipQuery): Promise<Page<Relationship>>
  /** The links of one record, oldest first. `direction` tells which way each points from it. */
  of(
    record: LinkEnd,
    options?: { type?: string | readonly string[]; direction?: LinkDirection; limit?: number; offset?: number },
  ): Promise<Page<Relationship & { direction: 'out' | 'in' }>>
  /** Links records whose keys are equal. Running it again repeats no link. */
  createMany(input: BulkLinkInput): Promise<{ created: number; total: number }>
  deleteMany(input: BulkLinkInput): Promise<{ deleted: number }>
}

export interface LabelsApi {
  /** How many records match in each collection that has any. `orderBy` takes `name` and `count`. */
  find(query?: SearchQuery): Promise<Record<string, number>>
}

/** A top-level field name and one type of value that it holds, across all collections. */
export interface Property {
  id: string
  name: string
  type: Exclude<FieldType, 'null'>
  recordsCount: number
  labels: string[]
}

export interface PropertyValues {
  /** Distinct, with arrays flattened. */
  values: AnyFields[string][]
  min?: AnyFields[string]
  max?: AnyFields[string]
  type: Property['type']
}

export interface PropertiesApi {
  /** The properties of the matching records. `orderBy` takes `name`, `type` and `count`. */
  find(query?: SearchQuery): Promise<Page<Property>>
  findById(id: string): Promise<Property | null>
  /** `query` keeps the values that contain it, in any case. */
  values(
    id: string,
    query?: Omit<SearchQuery, 'orderBy'> & { query?: string; orderBy?: SortDirection },
  ): Promise<PropertyValues>
  /** Removes the field from every record that has it with this type, and gives their number. */
  delete(id: string): Promise<{ deleted: number }>
}

interface NamesRecord {
  collection: string
  id?: string
  external_id?: string
  external_source?: string
}

export type BatchOperation =
  | ({ type: 'upsert_record'; data: AnyFields; owner_id?: string; if_version?: number } & NamesRecord)
  | ({ type: 'delete_record' } & NamesRecord)
  | {
      type: 'upsert_relationship'
      id?: string
      rel_type: string
      source_collection?: string
      source_id: string
      target_collection?: string
      target_id: string
      data?: AnyFields
    }
  | { type: 'delete_relationship'; id: string }
  | ({ type: 'upsert_collection'; id: string; json_schema?: JsonSchema } & CollectionDefinition)
  | { type: 'delete_collection'; id: string }

export type BatchResult = ListedRecord | Relationship | CollectionInfo | { deleted: number }

export interface BatchApi {
  /** Runs in order, all or nothing, with a result for each. An error's `details.index` is the operation that failed. */
  batch(operations: readonly BatchOperation[], options?: LongCallOptions): Promise<{ data: BatchResult[] }>
}
