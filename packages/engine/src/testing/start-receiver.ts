import { createHmac } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

/** A webhook receiver on loopback. `answer` is given the number of the request, from 1, and gives the status. */
export async function startReceiver(answer = (_count, _response) => 200, port = 0) {
  const requests = []
  const server = createServer(async (request, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Access-Control-Allow-Headers', '*')
    if (request.method === 'OPTIONS') return response.end()
    const body = await text(request)
    requests.push({
      path: request.url,
      headers: request.headers,
      body,
      event: JSON.parse(body || 'null'),
      at: Date.now(),
    })
    response.writeHead(await answer(requests.length, response)).end()
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return {
    requests,
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}/events`,
    close: () => server.close().closeAllConnections(),
  }
}

export function isSigned({ headers, body }, secret) {
  const [, timestamp, signature] = /^t=(\d+),v1=(\w+)$/.exec(headers['x-rekor-signature'])
  const fresh = Math.abs(Date.now() / 1000 - Number(timestamp)) < 300
  return fresh && signature === createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex')
}
