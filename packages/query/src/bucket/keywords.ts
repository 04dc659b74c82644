import { WINDOW_FUNCTIONS } from './analyze/window-values.ts'

export const BUCKET_KEYWORDS: readonly string[] = `analyze and as asc begin bucket buckets bulk by checkpoint columns
  commit create delete desc describe drop export false forced from get ilike in insert into is like limit not null
  offset or order print rollback set show to true truncate unique where`.split(/\s+/)

export const AGGREGATES: readonly string[] = ['count', 'sum', 'avg', 'min', 'max', 'median', 'stddev']

export const TEXT_FUNCTIONS: readonly string[] = ['upper', 'lower', 'title']

export const BUCKET_FUNCTIONS: readonly string[] = [
  ...AGGREGATES,
  ...TEXT_FUNCTIONS,
  ...'head tail csv stats statistics timeseries stream percentile correlation window'.split(' '),
  ...WINDOW_FUNCTIONS,
]

/** Each spelling of a type, and the type that it means. */
export const TYPE_SPELLINGS = {
  string: 'string',
  int: 'int',
  integer: 'int',
  float: 'float',
  double: 'float',
  bool: 'bool',
  boolean: 'bool',
  bytes: 'bytes',
  blob: 'bytes',
} as const

export type BucketType = (typeof TYPE_SPELLINGS)[keyof typeof TYPE_SPELLINGS]

export const BUCKET_TYPES: readonly string[] = Object.keys(TYPE_SPELLINGS)
