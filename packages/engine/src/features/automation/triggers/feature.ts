import { CofferError, expectText, invalid, isoOf, type Trigger, uuidV7 } from '@coffer/protocol'
import { requireCollection } from '../../../data/collections/find-collections.ts'
import type { Permission } from '../../../kernel/access/access.ts'
import type { Call, ReadContext, Runtime, WriteContext } from '../../../kernel/calls/context.ts'
import type { Feature } from '../../../kernel/calls/feature.ts'
import { reading, task, writing } from '../../../kernel/calls/method.ts'
import type { Row } from '../../../storage/rows/row.ts'
import { checkTrigger, requirePublicFilter } from './check-trigger.ts'
import { stopCourier, wakeCourier } from './courier.ts'
import { listDeliveries, retryDeliveries } from './deliveries.ts'
import { nonPublicPaths } from './non-public-paths.ts'
import { queueDeliveries } from './queue-deliveries.ts'
import { KINDS, scheduleOf, triggerOf, triggerSecrets, triggerTable } from './trigger-rows.ts'

function present({ access }: ReadContext, row: Row): Trigger {
  const { secret, ...trigger } = triggerOf(row)
  return {
    id: row.id,
    ...(trigger as Omit<Trigger, 'id' | 'createdAt'>),
    ...(access.can('write:triggers', trigger.collection) && { secret }),
    createdAt: isoOf(row.created),
  }
}

const readableTriggers = ({ view, access }: ReadContext) =>
  view.rows(triggerTable(access.workspace)).filter((row) => access.can('read:triggers', triggerOf(row).collection))

function requireTrigger({ view, access }: ReadContext, id: unknown, permission: Permission): Row {
  const row = view.get(triggerTable(access.workspace), expectText(id, 'id'))
  if (!row) throw new CofferError('NOT_FOUND', `No trigger has the id ${JSON.stringify(id)}`)
  access.require(permission, triggerOf(row).collection)
  return row
}

function create(context: WriteContext, input: unknown): Trigger {
  const { view, access } = context
  const trigger = checkTrigger(input)
  access.requireConfigChange('write:triggers', trigger.collection)
  // A trigger sends records out, so it must not reach further than its maker does.
  access.require('read:records', trigger.collection)
  requireCollection(context, trigger.collection)
  requirePublicFilter(trigger.filter, nonPublicPaths(view, access.workspace, trigger.collection))
  const data = { ...trigger, ...triggerSecrets() }
  return present(context, view.put(triggerTable(access.workspace), { id: uuidV7(), data }))
}

function flush({ runtime, signal, inTransaction }: Call): Promise<void> {
  if (inTransaction) throw invalid('Nothing is sent until the transaction commits: call triggers.flush after it')
  return new Promise((resolve, reject) => {
    const abort = () => reject(new CofferError('ABORTED', 'Some deliveries have not been tried yet'))
    if (signal.aborted) return abort()
    signal.addEventListener('abort', abort, { once: true })
    runtime.background(() => wakeCourier(runtime).then(resolve, reject))
  })
}

const wake = (runtime: Runtime) => runtime.background(() => wakeCourier(runtime))

export const feature: Feature = {
  kinds: KINDS,
  methods: {
    'triggers.create': writing('write:triggers', create),
    'triggers.get': reading('read:triggers', (context, id) =>
      present(context, requireTrigger(context, id, 'read:triggers')),
    ),
    'triggers.list': reading('read:triggers', (context) => {
      const data = readableTriggers(context).map((row) => present(context, row))
      return { data, total: data.length }
    }),
    'triggers.delete': writing('write:triggers', (context, id) => {
      const row = requireTrigger(context, id, 'write:triggers')
      context.access.requireConfigChange('write:triggers', triggerOf(row).collection)
      context.view.drop(row)
      return { deleted: 1 }
    }),
    'triggers.deliveries': reading('read:triggers', (context, id, query) => {
      const triggers = id == null ? readableTriggers(context) : [requireTrigger(context, id, 'read:triggers')]
      return listDeliveries(context.view, triggers, query)
    }),
    'triggers.retry': writing('write:triggers', (context, id) =>
      retryDeliveries(context.view, requireTrigger(context, id, 'write:triggers')),
    ),
    'triggers.flush': task('owner', flush),
  },
  start: wake,
  stop: stopCourier,
  onChange: queueDeliveries,
  onCommit(runtime, { changes, unlisted }) {
    if (
      unlisted.length > 0 ||
      changes.some(({ after }) => after?.table.kind === 'delivery' && scheduleOf(after).status === 'pending')
    )
      wake(runtime)
  },
}
