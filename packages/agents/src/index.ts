export { createHandler, type HandlerOptions } from './http/create-handler.ts'
export { createMcpServer, type McpOptions, type McpServer, type McpTransport } from './mcp/create-mcp-server.ts'
