const SLICE_MS = 8
let sliceEnd = 0
let channel: MessageChannel | undefined
const paused: (() => void)[] = []

/** Lets other tasks run if this one has had its slice. A timer would be slowed to a second in a hidden tab. */
export async function pause(): Promise<void> {
  if (performance.now() < sliceEnd) return
  await new Promise<void>((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve)
    channel ??= new MessageChannel()
    channel.port1.onmessage ??= () => paused.shift()?.()
    paused.push(resolve)
    channel.port2.postMessage(0)
  })
  sliceEnd = performance.now() + SLICE_MS
}
