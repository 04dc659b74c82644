import type { Database } from '@coffer/client'
import { suggest, toCofferError } from '@coffer/protocol'
import { toPlainJson } from '@coffer/protocol/plain-json'
import { McpServer, ProtocolError, ProtocolErrorCode } from '@modelcontextprotocol/server'
import { version } from '../../../../package.json'
import { plainErrorBody } from '../http/respond.ts'
import { curatedTools } from './curated-tools.ts'
import { databaseTools } from './database-tools.ts'
import { graphTools } from './graph-tools.ts'
import { recordTools } from './record-tools.ts'
import type { Tool } from './tool.ts'

const describe = ({ name, description, effect, inputSchema }: Tool) => ({
  name,
  description,
  inputSchema: inputSchema(),
  annotations: { readOnlyHint: effect === 'reads', destructiveHint: effect === 'changes', openWorldHint: false },
})

const text = (value: unknown) => [
  { type: 'text' as const, text: typeof value === 'string' ? value : toPlainJson(value) },
]

/**
 * Tools are looked up for each request, not registered once, so that an endpoint follows its configuration and its
 * collections' schemas, and the engine is the only one to validate a record.
 */
export function sdkServer(db: Database, endpoint: string | undefined): McpServer {
  const currentTools = async () =>
    endpoint === undefined ? [...databaseTools, ...recordTools, ...graphTools] : curatedTools(db, endpoint)
  const mcp = new McpServer({ name: endpoint ?? 'coffer', version })
  mcp.server.registerCapabilities({ tools: {} })
  mcp.server.setRequestHandler('tools/list', async () => ({ tools: (await currentTools()).map(describe) }))
  mcp.server.setRequestHandler('tools/call', async ({ params }, context) => {
    const tools = await currentTools()
    const tool = tools.find(({ name }) => name === params.name)
    if (!tool) {
      const hint = suggest(
        params.name,
        tools.map(({ name }) => name),
      )
      throw new ProtocolError(
        ProtocolErrorCode.InvalidParams,
        `No tool is called ${JSON.stringify(params.name)}.${hint}`,
      )
    }
    try {
      return { content: text(await tool.run(db, params.arguments ?? {}, { signal: context.mcpReq.signal })) }
    } catch (error) {
      return { content: text(plainErrorBody(toCofferError(error))), isError: true }
    }
  })
  return mcp
}
