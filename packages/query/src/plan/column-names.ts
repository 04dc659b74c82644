import type { RowSet } from './query.ts'

/** Nothing if some columns come from spreading an object, and so are known only row by row. */
export function columnNames(rows: RowSet): string[] | undefined {
  if (rows.kind === 'previous') return undefined
  if (rows.kind !== 'query') return columnNames(rows.kind === 'recursive' ? rows.seed : rows.left)
  const names = rows.query.select.map(({ name }) => name)
  return names.every((name) => name !== undefined) ? names : undefined
}
