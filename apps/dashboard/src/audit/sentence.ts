import type { AuditEntry } from 'cofferdb'
import { plural } from '../values/format.ts'

/** What each operation is called among the filters, and in a sentence, where `%` stands for its subject. */
export const OPERATIONS: Record<string, [title: string, phrase: string]> = {
  create: ['Created', 'created %'],
  update: ['Changed', 'changed %'],
  delete: ['Deleted', 'deleted %'],
  read: ['Read hidden fields', 'read hidden fields of %'],
  export: ['Exported', 'exported %'],
  revoke: ['Revoked a token', 'revoked %'],
  login: ['Logged in', 'logged in'],
  login_failed: ['Failed to log in', 'saw a login fail for %'],
  login_challenged: ['Was asked for a code', 'was asked for a one-time code'],
  logout: ['Logged out', 'logged out'],
  change_password: ['Changed a password', 'changed the password of %'],
  start_password_reset: ['Began a password reset', 'began a password reset for %'],
  enroll_totp: ['Began two-step login', 'began two-step login for %'],
  enable_totp: ['Turned on two-step login', 'turned on two-step login for %'],
  disable_totp: ['Turned off two-step login', 'turned off two-step login for %'],
  change_passphrase: ['Changed the passphrase', 'changed the passphrase'],
  create_recovery_key: ['Made a recovery key', 'made a recovery key'],
  add_key: ['Added a key', 'added a key'],
  remove_key: ['Removed a key', 'removed a key'],
  rotate_keys: ['Rotated the keys', 'rotated the keys'],
  key_change_failed: ['Failed to change the keys', 'could not make that change of keys, so they are as they were'],
  heal: ['Healed a channel', 'sent again what the sync server had lost'],
  anonymize: ['Anonymised', 'anonymised %'],
  forget: ['Forgot', 'forgot %'],
  alert: ['Raised an alert', 'raised an alert'],
  prune: ['Pruned the trail', 'pruned the trail'],
}

/** Entries of these kinds have names for ids. */
const NAMED = ['collection', 'workspace', 'endpoint']
const NOUNS: Record<string, string> = { 'fraud-rules': 'set of alert rules', 'user-schema': 'search schema of users' }

/** An entry as one sentence. `names` holds what the screens call an id. */
export function sentenceOf(entry: AuditEntry, names: ReadonlyMap<string, string>): string {
  const { operation, actor, tokenId, details } = entry
  const who =
    tokenId && names.has(tokenId) && !names.has(actor) ? `The token “${names.get(tokenId)}”` : actorOf(actor, names)
  const phrase = OPERATIONS[operation]?.[1] ?? `did “${wordsOf(operation)}”${entry.kind ? ' to %' : ''}`
  const fields = Array.isArray(details?.fields) ? ` (${details.fields.join(', ')})` : ''
  const origin = { sync: ', on another device', hook: ', through a hook' }[String(details?.origin)] ?? ''
  return `${who} ${phrase.replace('%', () => subjectOf(entry, names))}${fields}${origin}.`
}

const wordsOf = (name: string) => name.replace(/[_-]/g, ' ')

function actorOf(actor: string, names: ReadonlyMap<string, string>): string {
  return (
    { owner: 'The owner', dashboard: 'The dashboard', system: 'Coffer', sync: 'Someone' }[actor] ??
    names.get(actor) ??
    actor
  )
}

function subjectOf(
  { kind = 'item', ids, collection, details }: AuditEntry,
  names: ReadonlyMap<string, string>,
): string {
  if (details?.format === 'backup') return 'a backup of the whole database'
  if (kind === 'user' && ids.length === 0) return 'a name that no user has'
  const noun = NOUNS[kind] ?? wordsOf(kind)
  const name = ids.length === 1 ? (NAMED.includes(kind) ? ids[0] : names.get(ids[0]!)) : undefined
  const what = name
    ? `the ${noun} “${name}”`
    : ids.length === 1
      ? `${/^[aeio]/.test(noun) ? 'an' : 'a'} ${noun}`
      : plural(ids.length, noun)
  return collection && kind === 'record' ? `${what} in ${collection}` : what
}

/** A revocation is a change of the token too, and is shown once. */
export const withoutEchoes = (entries: readonly AuditEntry[]) =>
  entries.filter(
    ({ operation, time, ids }) =>
      operation !== 'update' ||
      !entries.some((other) => other.operation === 'revoke' && other.time === time && other.ids[0] === ids[0]),
  )
