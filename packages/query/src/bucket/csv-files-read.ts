import { parseBucket } from './parse-bucket.ts'
import { flatten } from './statement.ts'

/** The files that a caller must pass for a text: those that it reads, unless it has written them itself by then. */
export function csvFilesRead(text: string, parameters?: readonly unknown[]): string[] {
  const written = new Set<string>()
  const read = new Set<string>()
  for (const statement of flatten(parseBucket(text, parameters))) {
    if (statement.kind === 'export') written.add(statement.file)
    if (statement.kind === 'create' && 'file' in statement.from && !written.has(statement.from.file))
      read.add(statement.from.file)
  }
  return [...read]
}
