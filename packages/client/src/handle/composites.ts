import { getAttachment, streamAttachment } from '../attachments/get-attachment.ts'
import { putAttachment } from '../attachments/put-attachment.ts'
import type { Caller } from './caller.ts'

export type Composite = (caller: Caller, ...args: never[]) => Promise<unknown>

/** Methods that the client makes out of several engine calls, by their path on the handle. */
export const composites: Readonly<Record<string, Composite>> = {
  'attachments.put': putAttachment,
  'attachments.get': getAttachment,
  'attachments.stream': streamAttachment,
}
