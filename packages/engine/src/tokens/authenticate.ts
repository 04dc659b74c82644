import { CofferError } from '@coffer/protocol'
import type { AccessContext } from '../access/scoped-access.ts'
import type { Bearer } from './bearer.ts'
import { hashSecret } from './secret.ts'
import { findByHash, toBearer } from './token-rows.ts'

export async function authenticate({ view }: AccessContext, token: unknown): Promise<Bearer> {
  const row = typeof token === 'string' && token.length < 200 ? findByHash(view, await hashSecret(token)) : undefined
  if (!row) throw new CofferError('UNAUTHORIZED', 'The token is not known')
  return toBearer(row)
}
