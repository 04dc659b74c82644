import type { CsvOptions } from 'cofferdb'
import { splitList } from '../ui/form-values.ts'

export interface ImportSettings {
  format: 'csv' | 'json'
  /** Empty where the file names its own collections. */
  label: string
  nested: 'link' | 'keep'
  header: boolean
  dateOrder: '' | NonNullable<CsvOptions['dateOrder']>
  mergeBy: string
}

/** An object of arrays of objects, or an export, names its own collections. Other files are named for themselves. */
const NAMES_COLLECTIONS = /^\s*\{\s*"(?:[^"\\]|\\.)*"\s*:\s*\[\s*[{\]]|\b__label\b/

export async function guessSettings(file: File): Promise<ImportSettings> {
  const start = await file.slice(0, 2048).text()
  const json = /\.(nd)?jsonl?$/i.test(file.name) || (!/\.[ct]sv$/i.test(file.name) && /^\s*[[{]/.test(start))
  const label = NAMES_COLLECTIONS.test(start) ? '' : file.name.replace(/\.[^.]*$/, '').replace(/[^\p{L}\p{N}]+/gu, '_')
  return { format: json ? 'json' : 'csv', label, nested: 'link', header: true, dateOrder: '', mergeBy: '' }
}

/** The argument of `previewImport`, `importCsv` and `importJson`. */
export function importInput(file: File, { format, label, nested, header, dateOrder, mergeBy }: ImportSettings) {
  const keys = splitList(mergeBy)
  const common = { data: file, label: label.trim() || undefined }
  const merge = { mergeBy: keys.length > 0 ? keys : undefined }
  return format === 'csv'
    ? {
        ...common,
        format,
        options: { ...merge, header: header ? undefined : false, dateOrder: dateOrder || undefined },
      }
    : { ...common, format, options: { ...merge, nested } }
}
