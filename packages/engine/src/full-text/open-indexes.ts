import type { Runtime } from '../calls/context.ts'
import type { TextIndex } from './text-index.ts'

const byRuntime = new WeakMap<Runtime, Map<string, TextIndex>>()

/** The indexes that have been searched since the database was opened, by `indexName`. */
export function openIndexes(runtime: Runtime): Map<string, TextIndex> {
  if (!byRuntime.has(runtime)) byRuntime.set(runtime, new Map())
  return byRuntime.get(runtime)!
}
