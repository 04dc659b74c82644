export interface Cursor {
  row: number
  column: number
}

interface Key {
  key: string
  ctrlKey: boolean
  metaKey: boolean
}

const clamp = (value: number, count: number) => Math.max(0, Math.min(count - 1, value))

/** Where a key takes the active cell, or `undefined` if it is no movement key. */
export function moveCursor(
  { row, column }: Cursor,
  event: Key,
  size: { rows: number; columns: number; page: number },
): Cursor | undefined {
  const far = event.ctrlKey || event.metaKey
  const moves: Record<string, [number, number]> = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [row - size.page, column],
    PageDown: [row + size.page, column],
    Home: far ? [0, column] : [row, 0],
    End: far ? [size.rows, column] : [row, size.columns],
  }
  const to = moves[event.key]
  return to && { row: clamp(to[0], size.rows), column: clamp(to[1], size.columns) }
}
