/** Each row of the table: its key, its name, and how many times as fast as Dexie Coffer aims to be at 100,000. */
export const WORKS = [
  ['load', 'Load in batches of 1,000', 6],
  ['insert', 'One durable insert', 2],
  ['update', 'One durable update', 2],
  ['burst', '1,000 inserts issued at once', 5],
  ['get', 'Get by id', 2],
  ['equal', 'Equality, 20 rows', 2],
  ['equalAgain', 'Equality, 20 rows, again'],
  ['range', 'Range, 1,000 rows, first time', 1.2],
  ['rangeAgain', 'Range, 1,000 rows, again', 4],
  ['top', 'Top 50 by an indexed field'],
  ['count', 'Count by index', 25],
  ['sums', 'Sum by group', 25],
  ['filter', 'Filter on unindexed fields, first time', 1],
  ['filterAgain', 'Filter on unindexed fields, again', 20],
  ['start', 'Start the browser, open, first 50 rows', 0.5],
  ['firstIndexed', 'First use of an index, a second after opening'],
]

/** Measured for Coffer alone. */
export const OWN_WORKS = [
  ['snapshotDelay', 'Slowest call while the snapshot is saved'],
  ['memory', 'Worker memory after all those reads, MB'],
  ['megabytes', 'Files, MB'],
]
