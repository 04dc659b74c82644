/** What an editor needs in order to highlight, complete and check both languages without a database. */
import { type CofferError, toCofferError } from '@coffer/protocol'
import { checkBucket } from './bucket/check-bucket.ts'
import { typeNames } from './functions/sql-type.ts'
import { sqlFunctionNames } from './sql/function-names.ts'
import { parseSql } from './sql/parse/parse-sql.ts'

export { BUCKET_FUNCTIONS, BUCKET_KEYWORDS, BUCKET_TYPES } from './bucket/keywords.ts'
export { SQL_KEYWORDS } from './sql/keywords.ts'

export const SQL_FUNCTIONS: readonly string[] = sqlFunctionNames()

export const SQL_TYPES: readonly string[] = typeNames()

/** The first mistake in a text, with `details.line` and `details.column`, or nothing if it parses. */
export function checkSyntax(language: 'sql' | 'bucket', text: string): CofferError | undefined {
  try {
    if (language === 'sql') parseSql(text)
    else checkBucket(text)
    return undefined
  } catch (error) {
    return toCofferError(error)
  }
}
