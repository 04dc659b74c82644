import type { Database } from '@coffer/protocol'
import { type DependencyList, useEffect, useState } from 'react'

export interface LiveState<T> {
  /** The latest result. `undefined` until the first. */
  data: T | undefined
  /** What the latest run threw. `data` is then the result before it. */
  error: Error | undefined
  /** True until the first result or error for these dependencies. */
  loading: boolean
}

const LOADING: LiveState<never> = { data: undefined, error: undefined, loading: true }

/**
 * Keeps a component current with a query. List in `deps` whatever `query` takes from the component, as for
 * `useEffect`. It stays loading on the server, and while `db` is null or undefined.
 */
export function useLive<Tables, T>(
  db: Database<Tables> | null | undefined,
  query: (read: Database<Tables>) => T | Promise<T>,
  deps: DependencyList = [],
): LiveState<T> {
  const key = [db, ...deps]
  const [latest, setLatest] = useState<{ key: unknown[]; state: LiveState<T> }>()

  useEffect(() => {
    let data: T | undefined
    return db?.live(query).subscribe(
      (result) => {
        data = result
        setLatest({ key, state: { data, error: undefined, loading: false } })
      },
      (error) => setLatest({ key, state: { data, error, loading: false } }),
    )
  }, key)

  // What was read for other dependencies, such as another user's handle, is not shown even for one render.
  return latest?.key.every((value, i) => Object.is(value, key[i])) ? latest.state : LOADING
}
