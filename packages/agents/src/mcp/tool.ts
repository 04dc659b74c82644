import type { Database } from '@coffer/client'
import { type AnyFields, invalid, type LongCallOptions } from '@coffer/protocol'
import * as z from 'zod'

/** `adds` only ever adds; `changes` may overwrite or remove. */
export type Effect = 'reads' | 'adds' | 'changes'

export interface Tool {
  name: string
  description: string
  effect: Effect
  inputSchema(): { type: 'object' }
  run(db: Database, args: AnyFields, call: LongCallOptions): Promise<unknown>
}

/** Tools that take a `transactionId` are run inside that transaction. */
export function tool<Shape extends z.ZodRawShape>(
  name: string,
  effect: Effect,
  description: string,
  shape: Shape,
  run: (
    db: Database,
    args: Omit<z.infer<z.ZodObject<Shape>>, 'transactionId'>,
    call: LongCallOptions,
  ) => Promise<unknown>,
): Tool {
  const schema = z.strictObject(shape)
  return {
    name,
    description,
    effect,
    inputSchema: () => z.toJSONSchema(schema, { io: 'input' }) as { type: 'object' },
    async run(db, given, call) {
      const { data, error } = schema.safeParse(given)
      if (error)
        throw invalid(error.issues.map(({ path, message }) => `${path.join('.') || name}: ${message}`).join('; '))
      // What was given wins over its parsed copy, which has lost any field called `__proto__`.
      const { transactionId, ...args }: AnyFields = { ...data, ...given }
      return run(transactionId ? await db.tx.get(transactionId) : db, args as never, call)
    },
  }
}
