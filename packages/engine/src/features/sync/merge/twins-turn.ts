import type { WriteContext } from '../../../kernel/calls/context.ts'
import type { Incoming } from './incoming-rows.ts'
import { pendingOf } from './pending.ts'
import { decodeClocks, encodeClocks, turnSeen } from './row-clocks.ts'
import { storedClocksOf } from './stored-clocks.ts'
import { ruleOf } from './synced-kinds.ts'

/**
 * A copy of this database writes under the same name, and may not have heard that its last turn counted. This device's
 * next turn would hide that one, and the copy would add its difference again. So the row keeps it as `copied`.
 * Nothing if the row cannot have such a turn.
 */
export function withTwinsTurn({ view, runtime }: WriteContext, incoming: Incoming, writer: string) {
  const { wire } = incoming
  if (incoming.clocks.length === 0 || !ruleOf(runtime, wire.table).ruledFields?.(view, wire.table).size)
    return undefined
  const theirs = decodeClocks(incoming.clocks)
  const turn = turnSeen(theirs, writer)
  if (turn === 0 || pendingOf(view, wire)?.turns?.some((own) => own.turn === turn)) return undefined
  return storedClocksOf(view, [wire]).then(([stored]): Incoming => {
    const ours = decodeClocks(stored!.clocks)
    if (turn === turnSeen(ours, writer) && !ours.copied.has(turn)) return incoming
    theirs.copied.add(turn)
    return { ...incoming, clocks: encodeClocks(theirs) }
  })
}
