import type { PointerEvent } from 'react'

/** Follows a pointer from where it went down until it is let go. */
export function drag(down: PointerEvent<HTMLElement>, onMove: (dx: number, dy: number) => void): void {
  const handle = down.currentTarget
  down.preventDefault()
  handle.setPointerCapture(down.pointerId)
  handle.onpointermove = (move) => onMove(move.clientX - down.clientX, move.clientY - down.clientY)
  handle.onlostpointercapture = () => {
    handle.onpointermove = null
  }
}
