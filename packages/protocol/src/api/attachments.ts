import type { LongCallOptions } from './long-call.ts'
import type { Page } from './records.ts'

export interface Attachment {
  recordId: string
  name: string
  /** The media type. */
  type: string
  size: number
  createdAt: string
  updatedAt: string
}

export interface AttachmentsApi {
  /** Replaces one of the same name. It is sent in chunks, and appears whole or not at all. */
  put(
    recordId: string,
    name: string,
    content: Blob | Uint8Array | string | ReadableStream<Uint8Array>,
    options?: { type?: string } & LongCallOptions,
  ): Promise<Attachment>
  /** A browser keeps a large Blob on its disk. Node keeps it in memory, so use `stream` there. */
  get(recordId: string, name: string, options?: LongCallOptions): Promise<Blob>
  /** Opens one chunk at a time, as the stream is read. */
  stream(recordId: string, name: string): Promise<ReadableStream<Uint8Array>>
  list(recordId: string): Promise<Page<Attachment>>
  delete(recordId: string, name: string): Promise<{ deleted: number }>
}
