import { type EndpointTool, isFields } from '@coffer/protocol'

export type InputSchema = EndpointTool['inputSchema']

/** A collection's schema as a tool's parameters, which every provider wants to be an object with properties. */
export const inputSchemaOf = (schema: unknown): InputSchema => ({
  properties: {},
  ...(isFields(schema) ? schema : { additionalProperties: true }),
  type: 'object',
})
