import { type AnyFields, expectInteger, isFields } from '@coffer/protocol'

/** A search with RushDB's defaults: 100 records, newest first. */
export function readQuery(body: AnyFields): AnyFields {
  return {
    ...body,
    aggregate: currentSpelling(body.aggregate),
    limit: expectInteger(body.limit ?? 100, 'limit', 1, 1000),
    orderBy: body.orderBy ?? (body.groupBy?.length ? undefined : 'desc'),
  }
}

/** Version 1 of the SDK says `uniq` and `gds.similarity`. */
function currentSpelling(aggregate: unknown): unknown {
  if (!isFields(aggregate)) return aggregate
  const outputs = Object.entries(aggregate).map(([name, output]) => {
    if (!isFields(output)) return [name, output]
    const { uniq, fn, aggregate: inner, ...rest } = output
    const current = typeof fn === 'string' ? fn.replace(/^gds\./, 'vector.') : fn
    return [name, { unique: uniq, ...rest, fn: current, aggregate: currentSpelling(inner) }]
  })
  return Object.fromEntries(outputs)
}
