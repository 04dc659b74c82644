import type { CollectionInfo } from './collections.ts'
import type { Filter } from './filter.ts'
import type { LongCallOptions } from './long-call.ts'
import type { AnyFields, CofferRecord, Page, WriteOptions } from './records.ts'

export interface Hook {
  /**
   * The secret in `url`, and different in each workspace. A handle that may not write to the collection is given
   * another id, which names the hook but opens nothing.
   */
  id: string
  name: string
  collection: string
  /** The path to POST to on a Coffer server. It needs no token. */
  url?: string
  createdAt: string
}

export interface HooksApi {
  create(hook: { name: string; collection: string }): Promise<Hook>
  get(id: string): Promise<Hook>
  list(): Promise<Page<Hook>>
  delete(id: string): Promise<{ deleted: number }>
  /** What a POST to the hook's URL does: validates and stores a record, or a list of them atomically. */
  ingest(id: string, data: AnyFields | readonly AnyFields[]): Promise<Page<CofferRecord>>
}

export type TriggerEvent = 'create' | 'update' | 'delete'

export interface TriggerInput {
  name: string
  collection: string
  /** An http or https address. */
  url: string
  /** All three by default. */
  events?: readonly TriggerEvent[]
  /** In the filter DSL, on public fields. A delete is tested on the record as it was. */
  filter?: Filter
  /** Stay silent on what a hook wrote, so that two systems do not echo each other. True by default. */
  skip_hook_writes?: boolean
}

export interface Trigger {
  id: string
  name: string
  collection: string
  url: string
  events: TriggerEvent[]
  filter?: Filter
  skip_hook_writes: boolean
  /** The HMAC key, different in each workspace. Shown only to a handle that has `write:triggers`. */
  secret?: string
  createdAt: string
}

/** `pending` has not been tried; `failed` will be tried again; `dead` has used up its attempts. */
export type DeliveryStatus = 'pending' | 'failed' | 'delivered' | 'dead'

export interface Delivery {
  id: string
  triggerId: string
  event: TriggerEvent
  collection: string
  recordId: string
  status: DeliveryStatus
  attempts: number
  /** What the receiver last answered. */
  responseStatus?: number
  error?: string
  nextAttemptAt?: string
  createdAt: string
  updatedAt: string
}

export interface DeliveryQuery {
  status?: DeliveryStatus
  /** 50 by default. */
  limit?: number
  offset?: number
}

export interface TriggersApi {
  create(trigger: TriggerInput): Promise<Trigger>
  get(id: string): Promise<Trigger>
  list(): Promise<Page<Trigger>>
  /** What it has not yet delivered goes with it. */
  delete(id: string): Promise<{ deleted: number }>
  /** Newest first: those of one trigger, or with no id those of all. */
  deliveries(id?: string, query?: DeliveryQuery): Promise<Page<Delivery>>
  /** Tries a trigger's failed and dead deliveries again now. */
  retry(id: string): Promise<{ retried: number }>
  /** Resolves once each delivery that is due, in any workspace, has been tried. For a script that is about to exit. */
  flush(options?: LongCallOptions): Promise<void>
}

export type RecordOperation = 'create' | 'get' | 'list' | 'update' | 'delete'
export type RelationshipOperation = 'create' | 'list' | 'delete'

interface ToolOverrides {
  /** Names the main tool: the first of create, list, get, update and delete that is offered. */
  name_override?: string
  description_override?: string
}

export interface EndpointConfig {
  name?: string
  description?: string
  tools?: readonly ({ collection: string; operations: readonly RecordOperation[] } & ToolOverrides)[]
  relationships?: readonly ({ rel_type: string; operations: readonly RelationshipOperation[] } & ToolOverrides)[]
  /** What the one `batch` tool may do, by collection or relationship type. */
  batch?: readonly { target: string; operations: readonly ('create' | 'update' | 'delete')[] }[]
  /** Offer read-only SQL over all that the token may read. */
  sql_query?: boolean
}

export type EndpointAction =
  | { kind: 'record'; collection: string; operation: RecordOperation }
  | { kind: 'relationship'; rel_type: string; operation: RelationshipOperation }
  | { kind: 'batch'; steps: EndpointTool[] }
  | { kind: 'sql' }

export interface EndpointTool {
  name: string
  description: string
  inputSchema: { type: 'object'; [keyword: string]: unknown }
  action: EndpointAction
}

export interface Endpoint extends Required<Omit<EndpointConfig, 'description'>> {
  id: string
  description?: string
  /** The path of its MCP server on a Coffer server. */
  url: string
  /** With `resolved`: the tools as an agent sees them. */
  resolved?: EndpointTool[]
  version: number
  createdAt: string
  updatedAt: string
}

export interface EndpointsApi {
  /** Replaces the whole configuration. */
  upsert(id: string, config: EndpointConfig): Promise<Endpoint>
  get(id: string, options?: { resolved?: boolean }): Promise<Endpoint>
  list(): Promise<Page<Endpoint>>
  delete(id: string): Promise<{ deleted: number }>
  /** Its tools, with schemas from the collections as they are now. Any token of the workspace may ask. */
  tools(id: string): Promise<Page<EndpointTool>>
}

export type Provider = 'openai' | 'anthropic' | 'google' | 'mcp'

export interface ProviderExportOptions {
  /** All of them by default. */
  collections?: readonly string[]
  /** Which of OpenAI's APIs the tools are for: Chat Completions (the default) or Responses. */
  shape?: 'chat' | 'responses'
}

export interface ProvidersApi {
  /** Makes a collection of each tool definition, atomically. */
  import(provider: Provider, tools: object): Promise<Page<CollectionInfo>>
  /** A tool definition for each collection, ready to pass to the provider. */
  export(provider: Provider, options?: ProviderExportOptions): Promise<AnyFields[]>
  /** Stores the arguments of a tool call, which may be an object or JSON text. */
  importCall(
    provider: Provider,
    collection: string,
    call: object,
    options?: Pick<WriteOptions, 'id' | 'ownerId' | 'externalId' | 'externalSource'>,
  ): Promise<CofferRecord>
}
