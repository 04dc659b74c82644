/**
 * What the tab's worker holds after a garbage collection, in bytes: its JavaScript heap, its array buffers and its WASM
 * memories. It asks the debugger, because `measureUserAgentSpecificMemory` leaves a worker's WASM memories out.
 */
export async function workerMemory(tab) {
  const session = await tab.context().newCDPSession(tab)
  const attached = new Promise((resolve) => session.once('Target.attachedToTarget', resolve))
  await session.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: false, flatten: false })
  const { sessionId } = await attached

  const waiting = []
  session.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, result, error } = JSON.parse(message)
    if (error) waiting[id]?.reject(new Error(error.message))
    else waiting[id]?.resolve(result)
  })
  const ask = (method, params) =>
    new Promise((resolve, reject) => {
      const message = JSON.stringify({ id: waiting.push({ resolve, reject }) - 1, method, params })
      session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject)
    })

  const prototype = await ask('Runtime.evaluate', { expression: 'WebAssembly.Memory.prototype' })
  const { objects } = await ask('Runtime.queryObjects', { prototypeObjectId: prototype.result.objectId })
  const wasm = await ask('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: 'function () { return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0) }',
  })
  await ask('HeapProfiler.collectGarbage')
  const { totalSize, embedderHeapUsedSize, backingStorageSize } = await ask('Runtime.getHeapUsage')
  await session.detach()
  return { heap: totalSize + embedderHeapUsedSize, buffers: backingStorageSize, wasm: wasm.result.value }
}
