import { addTo, CofferError, type Fields } from '@coffer/protocol'
import type { Change } from '../../storage/rows/row.ts'
import { isLive, type StoredChange } from '../../storage/rows/stored-row.ts'
import type { WriteGroup } from '../transactions/write-group.ts'
import type { Origin, WriteContext } from './context.ts'
import { type Principal, StepContext } from './step-context.ts'

/** Who made the steps of a draft, starting with the one at `from`. */
interface Credit {
  from: number
  actor: string
  details?: Fields | undefined
}

/** One atomic write within a group: the caller's work, what features add to it, and its audit events. */
export function runWrite<T>(
  principal: Principal,
  group: WriteGroup,
  work: (context: WriteContext) => T | Promise<T>,
  origin: Origin,
): Promise<T> {
  const { engine } = principal
  const { draft } = group
  return engine.store.withRepair(() =>
    group.step(write).catch(async (error) => {
      await group.abandon()
      throw error
    }),
  )

  async function write(): Promise<T> {
    if (engine.salvaging)
      throw new CofferError('CORRUPT', 'A database opened with `salvage` is read-only. Back it up and restore it.')
    const admitted = await new StepContext(principal, draft, group.events).admit()
    const context: WriteContext = Object.assign(admitted, {
      origin,
      step: group.step.bind(group),
      react,
      creditTo,
      stage,
    })
    let seen = draft.steps.length
    let credits: Credit[] = [{ from: seen, actor: context.access.actor }]

    function creditTo(actor: string, details?: Fields): void {
      credits.push({ from: draft.steps.length, actor, details })
    }

    async function react(): Promise<void> {
      while (seen < draft.steps.length) {
        const changes = draft.steps.slice(seen).filter((step) => !step.resealed)
        seen = draft.steps.length
        if (!draft.isCovered) await draft.cover()
        for (const feature of engine.reactingFeatures) {
          const reaction = feature.onChange!(context, changes)
          if (reaction) await reaction
        }
      }
    }

    async function settle(): Promise<void> {
      await react()
      context.signal.throwIfAborted()
      for (const [i, credit] of credits.entries())
        auditChanges(context, draft.steps.slice(credit.from, credits[i + 1]?.from), credit)
    }

    async function stage(): Promise<void> {
      if (!(await group.canStage())) return
      await settle()
      await group.stage()
      seen = 0
      credits = [{ ...credits.at(-1)!, from: 0 }]
    }

    const result = await work(context)
    await settle()
    return result
  }
}

function operationOf({ before, after }: Change): string | undefined {
  if (isLive(after)) return isLive(before) ? 'update' : 'create'
  return isLive(before) ? 'delete' : undefined
}

/** One event for each table and operation. */
function auditChanges(context: WriteContext, steps: readonly StoredChange[], credit: Credit): void {
  const groups = new Map<StoredChange['table'], Map<string, string[]>>()
  for (const step of steps) {
    const operation = step.table.spec.unaudited || step.resealed ? undefined : operationOf(step)
    if (!operation) continue
    if (!groups.has(step.table)) groups.set(step.table, new Map())
    const byOperation = groups.get(step.table)!
    addTo(byOperation, operation, step.id)
  }
  const details = context.origin === 'local' ? undefined : { origin: context.origin, ...credit.details }
  for (const [{ kind, workspace, name }, byOperation] of groups)
    for (const [operation, ids] of byOperation)
      context.audit({ actor: credit.actor, operation, kind, workspace, collection: name || undefined, ids, details })
}
