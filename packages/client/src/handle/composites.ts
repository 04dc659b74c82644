import { getAttachment, streamAttachment } from '../attachments/get-attachment.ts'
import { putAttachment } from '../attachments/put-attachment.ts'
import type { Caller } from './caller.ts'
import { withWholeWhere } from './whole-where.ts'

export type Composite = (caller: Caller, ...args: never[]) => Promise<unknown>

/** Methods that the client makes out of several engine calls, or checks first, by their path on the handle. */
export const composites: Readonly<Record<string, Composite>> = {
  'attachments.put': putAttachment,
  'attachments.get': getAttachment,
  'attachments.stream': streamAttachment,
  'records.delete': withWholeWhere('records.delete'),
  'relationships.createMany': withWholeWhere('relationships.createMany'),
  'relationships.deleteMany': withWholeWhere('relationships.deleteMany'),
}
