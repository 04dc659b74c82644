/** Coffer's own fields of a record. An import makes them anew. */
export const METADATA_NAMES: ReadonlySet<string> = new Set([
  '__id',
  '__label',
  '__version',
  '__created',
  '__updated',
  '__ownerId',
  '__externalId',
  '__externalSource',
  '__score',
])
