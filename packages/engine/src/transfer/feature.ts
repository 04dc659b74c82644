import { expectInteger, expectObject, expectOneOf, optional } from '@coffer/protocol'
import type { Feature } from '../calls/feature.ts'
import { task } from '../calls/method.ts'
import { importRecords } from './import-records.ts'
import { importRequest } from './import-request.ts'
import { previewImport } from './preview-import.ts'

const FORMATS = ['csv', 'json', 'ndjson', 'jsonl'] as const

export const feature: Feature = {
  methods: {
    'records.importJson': task('write:records', (call, input) => importRecords(call, importRequest('json', input))),
    'records.importCsv': task('write:records', (call, input) => importRecords(call, importRequest('csv', input))),

    'records.previewImport': task('any', (call, input) => {
      const { limit, ...request } = expectObject(input, 'the import')
      const format = expectOneOf(request.format, 'format', FORMATS) === 'csv' ? 'csv' : 'json'
      return previewImport(call, importRequest(format, request), optional(expectInteger, limit, 'limit') ?? 20)
    }),
  },
}
