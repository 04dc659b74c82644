import { CofferError, type ErrorCode } from '@coffer/protocol'

/** An error that points at a place in a text, by line and column from 1. */
export function errorAt(text: string, offset: number, message: string, code: ErrorCode = 'SYNTAX_ERROR'): CofferError {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  const place = { line: lines.length, column: lines.at(-1)!.length + 1 }
  return new CofferError(code, `line ${place.line}, column ${place.column}: ${message}`, place)
}
