import Papa from 'papaparse'
import { fieldOf, type Row } from '../values/value-kind.ts'
import { toPlainJson, valueText } from '../values/value-text.ts'

export const EXPORT_FORMATS = ['csv', 'json', 'ndjson'] as const

/** Text that a spreadsheet would run as a formula. A negative number is left as it is. */
const FORMULA = /^(?!-\d+(\.\d+)?(e[+-]?\d+)?$)[=+\-@\t\r]/

export function exportRows(rows: readonly Row[], columns: string[], format: (typeof EXPORT_FORMATS)[number]): string {
  if (format === 'json') return toPlainJson(rows, 2)
  if (format === 'ndjson') return rows.map((row) => `${toPlainJson(row)}\n`).join('')
  const cells = rows.map((row) => columns.map((name) => valueText(fieldOf(row, name))))
  return Papa.unparse([columns, ...cells], { escapeFormulae: FORMULA })
}
