import { and } from './build.ts'
import type { Query, Step } from './query.ts'
import { conjunctsOf, referencesOf, stepReferences } from './references.ts'

/**
 * The same query, with no table joined before an equality ties it to the others, where a later table could be.
 * `FROM a, b, c WHERE a.x = c.x AND b.y = c.y` would otherwise pair every row of `a` with every row of `b`.
 */
export function orderJoins(query: Query): Query {
  const { from } = query
  const isMovable = (step: Step) => (step.join ?? 'inner') === 'inner' && stepReferences(step).length === 0
  if (from.length < 3 || !from.every(isMovable)) return query
  const conditions = [...from.map(({ on }) => on), query.where].flatMap(conjunctsOf)
  const partners = new Map(from.map(({ as }) => [as, new Set<string>()]))
  for (const condition of conditions) {
    if (condition.kind !== 'compare' || condition.operator !== '=') continue
    const [a, b, third] = new Set(referencesOf(condition).map(({ of }) => of))
    if (a === undefined || b === undefined || third !== undefined) continue
    partners.get(a)?.add(b)
    partners.get(b)?.add(a)
  }
  const ordered: Step[] = []
  const waiting = [...from]
  while (waiting.length > 0) {
    const tied = waiting.findIndex((step) => ordered.some(({ as }) => partners.get(step.as)!.has(as)))
    ordered.push({ ...waiting.splice(Math.max(0, tied), 1)[0]!, on: undefined })
  }
  return { ...query, from: ordered, where: and(conditions) }
}
