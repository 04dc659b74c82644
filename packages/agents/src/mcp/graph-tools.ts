import { invalid } from '@coffer/protocol'
import * as z from 'zod'
import { requireProperty } from '../rushdb/graph-routes.ts'
import { direction, fields, labels, limit, orderBy, recordId, skip, transactionId, where } from './arguments.ts'
import { tool } from './tool.ts'

const link = {
  sourceId: recordId,
  targetId: recordId.optional(),
  targetIds: z.array(z.string()).optional(),
  relationType: z.string().optional(),
  direction: z.enum(['outgoing', 'incoming', 'bidirectional']).optional().describe('As seen from the source'),
  transactionId,
}

function linkInput({ sourceId, targetId, targetIds, relationType, direction }: z.infer<z.ZodObject<typeof link>>) {
  const target = targetIds?.length ? targetIds : targetId
  if (target === undefined) throw invalid('Give targetId or targetIds')
  return { source: sourceId, target, options: { type: relationType, direction } }
}

const propertyId = z.string().describe('From FindProperties')

export const graphTools = [
  tool('AttachRelation', 'adds', 'Link a record to one or more others.', link, (db, args) =>
    db.records.attach(linkInput(args)),
  ),
  tool('DetachRelation', 'changes', 'Remove links between records: of one type, or all.', link, (db, args) =>
    db.records.detach(linkInput(args)),
  ),
  tool(
    'FindRelationships',
    'reads',
    'Search links.',
    {
      where: fields
        .optional()
        .describe("Conditions on type, sourceId, sourceLabel, targetId, targetLabel, and the link's data"),
      limit: limit.default(10),
      skip,
      orderBy,
      transactionId,
    },
    (db, query, call) => db.relationships.find({ ...query, ...call }),
  ),
  tool(
    'FindLabels',
    'reads',
    'List the collections with their numbers of matching records. Orders by name or count.',
    { where: where.optional(), limit: limit.optional(), skip, orderBy, transactionId },
    async (db, query) => Object.entries(await db.labels.find(query)).map(([name, count]) => ({ name, count })),
  ),
  tool(
    'FindProperties',
    'reads',
    'List the fields that the matching records have, with their types. Orders by name, type or count.',
    { labels, where: where.optional(), limit: limit.default(10), skip, orderBy, transactionId },
    (db, query) => db.properties.find(query),
  ),
  tool('FindPropertyById', 'reads', 'Get one property.', { propertyId }, (db, args) =>
    requireProperty(db, args.propertyId),
  ),
  tool(
    'PropertyValues',
    'reads',
    'List the distinct values of a property, with the least and the greatest.',
    {
      propertyId,
      query: z.string().optional().describe('Keep the values that contain this'),
      orderBy: direction.optional(),
      limit: limit.optional(),
      skip,
    },
    (db, { propertyId, ...query }) => db.properties.values(propertyId, query),
  ),
  tool(
    'DeleteProperty',
    'changes',
    'Remove a field from every record that has it.',
    { propertyId, transactionId },
    (db, args) => db.properties.delete(args.propertyId),
  ),
]
