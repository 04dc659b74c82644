import type { Fields } from '@coffer/protocol'
import type { Budget, LinkReader, Needs, Related, Relation } from '@coffer/query'
import type { ReadContext } from '../../../kernel/calls/context.ts'
import { extensionPoint } from '../../../kernel/calls/extension.ts'
import type { Row } from '../../../storage/rows/row.ts'
import { slicesOf } from '../../../storage/rows/slices.ts'
import { nowOrWhenRead } from '../../../storage/rows/unread-pages.ts'
import { GuardedTable } from './guarded-table.ts'
import { readableTables } from './scan-records.ts'
import { TableSet } from './table-set.ts'

/**
 * Gives a function from a record to the distinct records that a relation leads to. It calls `tick` at each step, which
 * throws to end a runaway walk.
 */
type Traversal = (context: ReadContext, relation: Relation, tick: () => void) => (from: Row) => readonly Row[]

export const linkTraversal = extensionPoint<Traversal>('the traversal of links')

/** After this many waits for a few rows each, the rows that were written next are opened with them. */
const WAITS_BEFORE_READING_AHEAD = 16
const READ_AHEAD = 1024

export async function followLinks(
  context: ReadContext,
  step: Related,
  needs: Needs,
  budget: Budget,
): Promise<LinkReader<Row>> {
  const { view, access } = context
  const set = new TableSet(
    readableTables(context, step.collections).map((ref) => new GuardedTable(context, ref, needs.paths)),
  )
  await set.search(context, needs.matches)
  const traverse = linkTraversal.one(context.runtime)
  const endsOf = traverse(context, step.relation, () => void budget.spend())
  const revealed = new WeakMap<Row, Fields>()
  const readAhead = new Map<GuardedTable, number>()
  let waits = 0

  async function load(rows: readonly Row[]) {
    const table = set.of(rows[0]!)!
    if (++waits > WAITS_BEFORE_READING_AHEAD && table.mustOpen(needs.paths)) {
      const [next = []] = slicesOf(await table.reader()!.rowsAfter(readAhead.get(table) ?? 0, READ_AHEAD))
      if (next.length > 0) readAhead.set(table, next.at(-1)!.order)
      await view.open(next)
    }
    const data: Fields[] = []
    for (const slice of slicesOf(rows)) data.push(...(await set.load(slice, needs.paths)))
    for (const [i, row] of rows.entries()) if (access.guards(row.table.name)) revealed.set(row, data[i]!)
    return { rows, data }
  }

  function withData(ends: readonly Row[]) {
    const rows = ends.filter((row) => set.of(row) && access.reaches(row))
    const data = rows.map((row) => set.of(row)!.peek(row, needs.paths) ?? revealed.get(row))
    return data.includes(undefined) ? load(rows) : { rows, data: data as Fields[] }
  }

  return {
    score: set.score,
    neighbours(from) {
      const ends = nowOrWhenRead(() => endsOf(from))
      return ends instanceof Promise ? ends.then(withData) : withData(ends)
    },
  }
}
