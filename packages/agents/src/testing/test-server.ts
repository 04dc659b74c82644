import { open } from '@coffer/client/node'
import { onTestFinished } from 'vitest'
import { createHandler } from '../index.ts'

/** A database in memory behind the handler. `send('GET /path', body?, headers?)` goes with a token that may do anything. */
export async function testServer({ collections = {}, ...options } = {}) {
  const db = await open('test', { storage: 'memory', collections })
  onTestFinished(() => db.close())
  const handler = createHandler(db, options)
  const tokenFor = (scope, permissions = ['*']) => db.tokens.create({ name: 'test', grants: [{ scope, permissions }] })
  const { id: tokenId, token } = await tokenFor({ workspaces: ['*'] })

  async function send(line, body?, headers = {}) {
    const [method, path] = line.split(' ')
    const isJson = body?.constructor === Object || Array.isArray(body)
    const given = Object.entries({ authorization: `Bearer ${token}`, ...headers }).filter(([, value]) => value)
    const init = { method, headers: given, body: isJson ? JSON.stringify(body) : body, duplex: 'half' }
    const response = await handler(new Request(`http://localhost${path}`, init))
    const text = await response.text()
    const json = response.headers.get('content-type') === 'application/json' && text
    return { status: response.status, headers: response.headers, body: json ? JSON.parse(text) : text }
  }

  /** The body of an answer that must be a success. */
  async function ok(...request) {
    const { status, body } = await send(...request)
    if (status >= 300) throw new Error(`${request[0]} gave ${status}: ${JSON.stringify(body)}`)
    return body
  }

  return { db, handler, token, tokenId, tokenFor, send, ok }
}

export const bearer = ({ token }) => ({ authorization: `Bearer ${token}` })
export const NO_TOKEN = { authorization: undefined }
