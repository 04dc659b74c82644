import type { CofferRecord, SearchQuery } from 'cofferdb'
import { useState } from 'react'
import { useRead } from '../shell/session.ts'
import { useDebounced } from '../ui/use-debounced.ts'
import { toEditableJson } from '../values/editable-json.ts'

const STEP = 100
const WINDOW = 4 * STEP

interface Window {
  skip: number
  total: number
  records: CofferRecord[]
}

/** The few hundred records around where the grid is scrolled to, kept live. The last ones stay while others load. */
export function useRecordWindow(query: SearchQuery) {
  const [wanted, setWanted] = useState(0)
  const skip = useDebounced(wanted, 30)
  const key = toEditableJson(query, 0)
  const { data, error } = useRead(
    async (read): Promise<Window> => {
      const { data: records, total } = await read.records.find({ ...query, skip, limit: WINDOW })
      return { skip, total, records }
    },
    [key, skip],
  )
  const [shown, setShown] = useState(data)
  if (data && data !== shown) setShown(data)
  const [onScrolled] = useState(
    () => (firstRow: number) => setWanted(Math.max(0, Math.floor(firstRow / STEP) - 1) * STEP),
  )

  return {
    key,
    error,
    onScrolled,
    total: shown?.total,
    records: shown?.records,
    rowAt: (index: number) => shown?.records[index - shown.skip],
  }
}
