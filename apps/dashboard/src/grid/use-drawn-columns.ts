import { useVirtualizer } from '@tanstack/react-virtual'
import { type RefObject, useEffect, useMemo } from 'react'
import type { Column } from './columns.ts'

export interface DrawnColumns {
  columns: readonly Column[]
  /** The position of the first of them among all columns, and the width of those before it. */
  first: number
  skipped: number
}

const STEP = 12

/** The columns in and near view. The range moves in steps, so that rows are seldom rendered again. */
export function useDrawnColumns(all: readonly Column[], scroller: RefObject<HTMLElement | null>): DrawnColumns {
  const virtualizer = useVirtualizer({
    horizontal: true,
    count: all.length,
    getScrollElement: () => scroller.current,
    estimateSize: (position) => all[position]!.width,
    overscan: 4,
  })
  useEffect(() => void (all.length > 0 && virtualizer.measure()), [virtualizer, all])
  const items = virtualizer.getVirtualItems()
  const first = Math.floor((items[0]?.index ?? 0) / STEP) * STEP
  const end = Math.ceil(((items.at(-1)?.index ?? 0) + 1) / STEP) * STEP
  return useMemo(
    () => ({ columns: all.slice(first, end), first, skipped: widthOf(all.slice(0, first)) }),
    [all, first, end],
  )
}

export const widthOf = (columns: readonly Column[]) => columns.reduce((sum, { width }) => sum + width, 0)
