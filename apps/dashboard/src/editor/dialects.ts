import {
  BUCKET_FUNCTIONS,
  BUCKET_KEYWORDS,
  BUCKET_TYPES,
  checkBucket,
  checkSql,
  SQL_FUNCTIONS,
  SQL_KEYWORDS,
} from 'cofferdb/syntax'

export type Language = 'sql' | 'bucket'

interface Dialect {
  keywords: readonly string[]
  functions: readonly string[]
  comment: string
  check(text: string): void
}

export const DIALECTS: Record<Language, Dialect> = {
  sql: { keywords: SQL_KEYWORDS, functions: SQL_FUNCTIONS, comment: '--', check: checkSql },
  bucket: {
    keywords: [...BUCKET_KEYWORDS, ...BUCKET_TYPES],
    functions: BUCKET_FUNCTIONS,
    comment: '#',
    check: checkBucket,
  },
}

export function syntaxProblem(language: Language, text: string) {
  try {
    if (text.trim()) DIALECTS[language].check(text)
    return undefined
  } catch (error) {
    const { message, details } = error as { message: string; details?: { line?: number; column?: number } }
    return { message, line: details?.line ?? 1, column: details?.column ?? 1 }
  }
}

/** A collection or field name as both languages read it. */
export function quoteName(language: Language, name: string): string {
  const reserved = DIALECTS[language].keywords.some((keyword) => keyword.toLowerCase() === name.toLowerCase())
  return !reserved && /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replace(/[\\`]/g, '\\$&')}\``
}
