import type { JsonSchema } from 'cofferdb'
import { jsonDefaults } from 'monaco-editor/languages/features/json/register.js'

const schemas = new Map<string, JsonSchema>()

// Monaco keeps one list of schemas for all its models. It is told never to fetch a `$ref`.
function publish(): void {
  jsonDefaults.setDiagnosticsOptions({
    validate: true,
    enableSchemaRequest: false,
    schemaRequest: 'ignore',
    schemaValidation: 'error',
    schemas: [...schemas].map(([model, schema]) => ({ uri: `${model}.schema`, fileMatch: [model], schema })),
  })
}

publish()

/** Validates and completes a model by a schema, until the function that it gives is called. */
export function bindSchema(modelUri: string, schema: JsonSchema): () => void {
  schemas.set(modelUri, schema)
  publish()
  return () => schemas.delete(modelUri)
}
