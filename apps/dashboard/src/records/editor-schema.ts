import type { CollectionInfo, JsonSchema } from 'cofferdb'
import { isRow } from '../values/value-kind.ts'

const TAGGED = {
  type: 'object',
  minProperties: 1,
  maxProperties: 1,
  propertyNames: { pattern: '^\\$(date|bigint|bytes)$' },
}

/** A rule that has something to complete is left bare, as the editor does not complete from inside an `else`. */
const allowingTags = (rule: unknown) =>
  !isRow(rule) || rule.enum || rule.type === 'boolean' || rule.type === 'object'
    ? rule
    : { if: TAGGED, else: rule, description: rule.description }

/** A collection's schema for the editor, where a date, bigint or bytes is written as an object with a tag. */
export function editorSchema({ schema }: CollectionInfo): JsonSchema | undefined {
  if (!isRow(schema) || !isRow(schema.properties)) return schema
  const properties = Object.entries(schema.properties).map(([name, rule]) => [name, allowingTags(rule)])
  return { ...schema, properties: Object.fromEntries(properties) }
}
