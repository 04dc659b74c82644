import type { BucketResult, Database, Explanation, QueryParameters } from 'cofferdb'
import { useEffect, useMemo, useRef, useState } from 'react'
import { fromEditableJson } from '../values/editable-json.ts'
import type { Query } from './query-log.ts'

export type Outcome = { query: Query; ms: number } & (
  | { result: Pick<BucketResult, 'data' | 'meta' | 'files'> }
  | { plan: Explanation }
  | { error: unknown }
)

export const MAX_ROWS = 100_000
const TIMEOUT_MS = 120_000
const TRANSACTION_MS = 30_000

const parametersOf = ({ parameters }: Query) =>
  parameters?.trim() ? (fromEditableJson(parameters, 'The list of parameters') as QueryParameters) : undefined

/** Runs the console's queries, on a handle of their own: `begin!` must not draw in the other screens' calls. */
export function useRunner(db: Database) {
  const handle = useMemo(() => db.with({}), [db])
  const [outcome, setOutcome] = useState<Outcome>()
  const [running, setRunning] = useState(false)
  /** When the open transaction runs out, if there is one. */
  const [expiry, setExpiry] = useState<number>()
  const controller = useRef<AbortController>(undefined)

  useEffect(
    () => () => {
      controller.current?.abort()
      setExpiry(undefined)
      // Refused if no transaction is open, which is as good.
      handle.bucket('rollback!').catch(() => {})
    },
    [handle],
  )

  async function checkTransaction() {
    // A statement that does nothing, for a failed one may have been preceded by a `begin!`.
    const open = await handle.bucket('print ""').then(
      ({ inTransaction }) => inTransaction,
      () => false,
    )
    setExpiry(open ? Date.now() + TRANSACTION_MS : undefined)
  }

  async function perform(
    query: Query,
    work: (signal: AbortSignal) => Promise<{ result: BucketResult } | { plan: Explanation }>,
  ) {
    controller.current?.abort()
    const mine = new AbortController()
    controller.current = mine
    setRunning(true)
    const started = performance.now()
    const answer = await work(mine.signal).catch((error: unknown) => ({ error }))
    if (controller.current !== mine) return
    setOutcome({ ...answer, query, ms: performance.now() - started })
    setRunning(false)
    await checkTransaction()
  }

  const run = (query: Query, files?: Record<string, Blob>) =>
    perform(query, async (signal) => {
      const options = { signal, maxRows: MAX_ROWS, timeout: TIMEOUT_MS }
      const parameters = parametersOf(query)
      const call =
        query.language === 'sql'
          ? handle.sql(query.text, parameters, options)
          : handle.bucket(query.text, parameters as unknown[], { ...options, files })
      return { result: (await call) as BucketResult }
    })

  return {
    outcome,
    running,
    expiry,
    run,
    explain: (query: Query) =>
      perform(query, async () => ({ plan: await handle.explain(query.text, parametersOf(query)) })),
    cancel: () => controller.current?.abort(),
    checkTransaction,
    async control(statement: 'begin!' | 'commit!' | 'rollback!') {
      await handle.bucket(statement).finally(checkTransaction)
    },
  }
}

export type Runner = ReturnType<typeof useRunner>
