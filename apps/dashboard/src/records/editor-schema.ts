import type { CollectionInfo, JsonSchema } from 'cofferdb'
import { isRow } from '../values/value-kind.ts'

const TAGGED = {
  type: 'object',
  minProperties: 1,
  maxProperties: 1,
  propertyNames: { pattern: '^\\$(date|bigint|bytes)$' },
}

/** A collection's schema for the editor, where a date, bigint or bytes is written as an object with a tag. */
export function editorSchema({ schema }: CollectionInfo): JsonSchema | undefined {
  if (!isRow(schema) || !isRow(schema.properties)) return schema
  const properties = Object.entries(schema.properties).map(([name, rule]) => [
    name,
    { if: TAGGED, else: rule, description: isRow(rule) ? rule.description : undefined },
  ])
  return { ...schema, properties: Object.fromEntries(properties) }
}
