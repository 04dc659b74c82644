import type { KeyboardEvent } from 'react'

/** Arrow-key movement among the buttons of a menu or tab list. Gives the button that took focus. */
export function moveFocus(event: KeyboardEvent<HTMLElement>, previous: string, next: string) {
  const buttons = [...event.currentTarget.querySelectorAll('button')]
  const at = buttons.indexOf(event.target as HTMLButtonElement)
  const to = { [previous]: at - 1, [next]: at + 1, Home: 0, End: -1 }[event.key]
  if (to === undefined) return undefined
  event.preventDefault()
  const button = buttons.at(to % buttons.length)
  button?.focus()
  return button
}
