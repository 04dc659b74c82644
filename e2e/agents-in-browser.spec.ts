import { isSigned, startReceiver } from '../packages/engine/src/testing/start-receiver.ts'
import { expect, test } from './support/index.ts'

const GRANTS = [{ scope: { workspaces: ['main'] }, permissions: ['*'] }]

test('an MCP server runs inside the page', async ({ tab }) => {
  const answer = await tab.evaluate(async () => {
    const { createMcpServer } = await import('cofferdb/agents')
    const db = await coffer.open('app')
    let answered
    const transport = { start: async () => {}, close: async () => {}, send: async (message) => answered(message) }
    await createMcpServer(db).connect(transport)
    const ask = (method, params) =>
      new Promise((resolve) => {
        answered = resolve
        transport.onmessage({ jsonrpc: '2.0', id: 1, method, params })
      })
    await ask('initialize', {
      protocolVersion: '2025-06-18',
      capabilities: {},
      clientInfo: { name: 'page', version: '1' },
    })
    await ask('tools/call', { name: 'CreateRecord', arguments: { label: 'notes', data: { text: 'hello' } } })
    const missing = await ask('tools/call', { name: 'GetRecord', arguments: { recordId: 'none' } })
    return { notes: (await db.records.find()).data, error: JSON.parse(missing.result.content[0].text).error }
  })
  expect(answer).toMatchObject({ notes: [{ text: 'hello' }], error: { code: 'NOT_FOUND' } })
})

test('a service worker hosts the HTTP API on the database that a tab has open', async ({ tab, site }) => {
  site.files['/service-worker.js'] = `
    import '/cofferdb/worker.js'
    import { open } from '/cofferdb/index.js'
    import { createHandler } from '/cofferdb/agents.js'
    let handler
    addEventListener('activate', (event) => event.waitUntil(clients.claim()))
    addEventListener('fetch', (event) => {
      if (!new URL(event.request.url).pathname.startsWith('/db/')) return
      handler ??= open('app').then((db) => createHandler(db, { basePath: '/db' }))
      event.respondWith(handler.then((handle) => handle(event.request), (error) => Response.json(error.message)))
    })`
  const answer = await tab.evaluate(async (grants) => {
    const db = await coffer.open('app')
    const { token } = await db.tokens.create({ name: 'page', grants })
    const controlled = new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve))
    await navigator.serviceWorker.register('/service-worker.js', { type: 'module' })
    await controlled
    const put = (headers) =>
      fetch('/db/v1/main/records/notes', { method: 'PUT', headers, body: '{"data":{"text":"hello"}}' })
    const written = await (await put({ authorization: `Bearer ${token}` })).json()
    return { written, refused: (await put({})).status, notes: (await db.records.find()).data }
  }, GRANTS)
  expect(answer).toMatchObject({ written: { data: { text: 'hello' } }, refused: 401, notes: [{ text: 'hello' }] })
})

test('a trigger in the browser waits while offline, follows no redirect, and retries after a reload', async ({
  tab,
  context,
}) => {
  let reloaded = false
  const receiver = await startReceiver((_, response) =>
    reloaded ? 200 : response.setHeader('Location', '/elsewhere') && 307,
  )
  const { secret } = await tab.evaluate(async (url) => {
    globalThis.db = await coffer.open('app', { collections: { orders: {} } })
    return db.triggers.create({ name: 'ship', collection: 'orders', url })
  }, receiver.url)
  const delivery = () =>
    tab.evaluate(() => db.triggers.flush().then(async () => (await db.triggers.deliveries()).data[0]))

  await context.setOffline(true)
  await tab.evaluate(() => db.records.create('orders', { total: 42 }))
  expect(await delivery()).toMatchObject({ status: 'pending', attempts: 0 })
  await context.setOffline(false)
  await expect.poll(delivery).toMatchObject({ status: 'failed', error: expect.stringContaining('redirect') })

  await tab.reload()
  reloaded = true
  await tab.evaluate(async () => {
    globalThis.db = await coffer.open('app')
  })
  await expect.poll(delivery).toMatchObject({ status: 'delivered' })
  receiver.close()
  expect(receiver.requests.filter((request) => request.path !== '/events' || !isSigned(request, secret))).toEqual([])
  expect(receiver.requests.at(-1).event.record.data).toEqual({ total: 42 })
})
