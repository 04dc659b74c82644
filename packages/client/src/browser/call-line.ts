/**
 * Carries calls between a page and its own worker. They share Comlink's endpoint, and so keep their order with all
 * else, but not its envelopes, which would add a fifth to a short call.
 */
import { type CallRequest, type CallResponse, toCofferError } from '@coffer/protocol'
import type { Endpoint } from 'comlink'
import { buffersOf, joinChunks, toChunks } from './slices.ts'

function listen<Body>(endpoint: Endpoint, hear: (serial: number, body: Body) => void): void {
  endpoint.addEventListener('message', (event) => {
    const { data } = event as MessageEvent
    if (Array.isArray(data)) hear(data[0], data[1])
  })
}

/** The page's end. A call to a worker that has died hangs. */
export function sendCalls(endpoint: Endpoint): (request: CallRequest) => Promise<CallResponse> {
  const waiting = new Map<number, (response: CallResponse) => void>()
  let count = 0
  listen<CallResponse>(endpoint, (serial, response) => {
    waiting.get(serial)?.(response)
    waiting.delete(serial)
  })
  return (request) =>
    new Promise((resolve) => {
      endpoint.postMessage([++count, request], buffersOf(request.args))
      waiting.set(count, resolve)
    })
}

/** The worker's end. */
export function answerCalls(endpoint: Endpoint, answer: (request: CallRequest) => Promise<CallResponse>): void {
  listen<CallRequest>(endpoint, async (serial, request) => {
    try {
      request.args = joinChunks(request.args)
      const response = await answer(request)
      if ('result' in response) response.result = toChunks(response.result)
      endpoint.postMessage([serial, response], 'result' in response ? buffersOf(response.result) : undefined)
    } catch (error) {
      endpoint.postMessage([serial, { error: toCofferError(error).toJSON() }])
    }
  })
}
