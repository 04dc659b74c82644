const STATUS = {
  VALIDATION_ERROR: 400,
  SYNTAX_ERROR: 400,
  UNAUTHORIZED: 401,
  WRONG_KEY: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TIMEOUT: 408,
  CONFLICT: 409,
  TRANSACTION_CLOSED: 409,
  VERSION_TOO_NEW: 409,
  LIMIT_EXCEEDED: 413,
  AMBIGUOUS: 422,
  RATE_LIMITED: 429,
  ABORTED: 499,
  CORRUPT: 500,
  INTERNAL_ERROR: 500,
  STORAGE_UNAVAILABLE: 503,
  CLOSED: 503,
  QUOTA_EXCEEDED: 507,
} as const

export type ErrorCode = keyof typeof STATUS

/** An error as plain data, which survives a worker, tab or process boundary. */
export interface ErrorBody {
  code: ErrorCode
  message: string
  details: Record<string, unknown>
  status: number
}

/** Every failure of Coffer. A message names fields, ids and places, never a record's value or a secret. */
export class CofferError extends Error {
  override readonly name = 'CofferError'
  readonly code: ErrorCode
  readonly details: Record<string, unknown>
  /** The HTTP status that fits. */
  readonly status: number

  constructor(code: ErrorCode, message: string, details: Record<string, unknown> = {}, status: number = STATUS[code]) {
    super(message)
    this.code = code
    this.details = details
    this.status = status
  }

  toJSON(): ErrorBody {
    return { code: this.code, message: this.message, details: this.details, status: this.status }
  }
}

export const errorFromBody = (body: ErrorBody) => new CofferError(body.code, body.message, body.details, body.status)

export function toCofferError(error: unknown): CofferError {
  if (error instanceof CofferError) return error
  const message = error instanceof Error ? error.message : String(error)
  const wrapped =
    error instanceof RangeError && /call stack|length|allocation/i.test(message)
      ? new CofferError('LIMIT_EXCEEDED', `The input is too large or too deeply nested (${message})`)
      : new CofferError('INTERNAL_ERROR', message)
  wrapped.cause = error
  return wrapped
}

export const invalid = (message: string, details?: Record<string, unknown>) =>
  new CofferError('VALIDATION_ERROR', message, details)

/** The same error, with where it happened put in front of its message. */
export function locateError(error: unknown, place: string, details: Record<string, unknown> = {}): CofferError {
  const cause = toCofferError(error)
  return new CofferError(cause.code, `${place}: ${cause.message}`, { ...cause.details, ...details }, cause.status)
}
