/** Runs in the worker before Coffer does. Neither the browser's own measure nor its debugger counts WASM memories. */
function trackWasmMemories() {
  const memories = []
  const note = (made) => {
    for (const value of [made, ...Object.values((made.instance ?? made).exports ?? {})])
      if (value instanceof WebAssembly.Memory) memories.push(new WeakRef(value))
    return made
  }
  for (const name of ['Memory', 'Instance'])
    WebAssembly[name] = new Proxy(WebAssembly[name], { construct: (Made, args) => note(new Made(...args)) })
  const { instantiate } = WebAssembly
  WebAssembly.instantiate = (...args) => instantiate(...args).then(note)
  globalThis.wasmBytes = () =>
    [...new Set(memories.map((memory) => memory.deref()))].reduce(
      (sum, memory) => sum + (memory?.buffer.byteLength ?? 0),
      0,
    )
}

async function heapUsage(tab) {
  const session = await tab.context().newCDPSession(tab)
  let sessionId
  session.on('Target.attachedToTarget', (newest) => {
    sessionId = newest.sessionId
  })
  const answered = new Promise((resolve) =>
    session.on('Target.receivedMessageFromTarget', ({ message }) => JSON.parse(message).id && resolve(message)),
  )
  await session.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: false, flatten: false })
  const message = JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' })
  await session.send('Target.sendMessageToTarget', { sessionId, message })
  const { result, error } = JSON.parse(await answered)
  if (error) throw new Error(`The worker's heap could not be measured: ${error.message}`)
  await session.detach()
  return result
}

/** Gives the page `workerMemory()`: the bytes of its worker's heap, array buffers and WASM memories. */
export async function exposeWorkerMemory(tab) {
  await tab.context().route('**/dist/worker.js', async (route) => {
    const response = await route.fetch()
    await route.fulfill({ response, body: `(${trackWasmMemories})();${await response.text()}` })
  })
  await tab.exposeFunction('workerMemory', async () => {
    // Only for the garbage collection that it runs in the worker, which may take 20 s to come. The array buffers
    // that one collection frees are still counted until the next.
    for (let i = 0; i < 2; i++) await tab.evaluate(() => performance.measureUserAgentSpecificMemory())
    const { totalSize, embedderHeapUsedSize, backingStorageSize } = await heapUsage(tab)
    const wasm = await tab
      .workers()
      .at(-1)
      .evaluate(() => globalThis.wasmBytes())
    return { heap: totalSize + embedderHeapUsedSize, buffers: backingStorageSize, wasm }
  })
}
