import {
  CofferError,
  expectKdf,
  expectKey,
  expectName,
  expectObject,
  expectText,
  invalid,
  type KeyInfo,
  nextTask,
  optional,
  toCofferError,
} from '@coffer/protocol'
import { type Keyring, newRecoveryKey, type Slot, slotFor, withoutSlot, withSlot } from '@coffer/vault'
import type { Call } from '../../../kernel/calls/context.ts'

/** Announced when a credential or the state of a rotation changes. */
export const KEYS_TOPIC = 'keys'

const NAMES = { passphrase: 'Passphrase', device: 'Device key', recovery: 'Recovery key', key: 'Key' }
/** WebAuthn allows a credential's id 1,023 bytes. */
const PASSKEY_ID = /^[\w-]{1,1364}$/

export function describeSlot({ labels }: Keyring, slot: Slot): KeyInfo {
  const { name = NAMES[slot.kind], created } = labels[slot.id]!
  return {
    id: slot.id,
    kind: slot.kind,
    name,
    createdAt: new Date(created).toISOString(),
    ...(slot.kind === 'passphrase' && { kdf: { memory: slot.memory, passes: slot.passes } }),
    ...(slot.kind === 'key' && slot.passkey && { passkey: slot.passkey }),
    ...(slot.inherited && { inherited: true }),
  }
}

export async function changePassphrase(call: Call, next: unknown, options: unknown): Promise<void> {
  const { vaultKeys } = call.runtime
  const passphrase = expectText(next, 'The new passphrase')
  const kdf = optional(expectKdf, expectObject(options ?? {}, 'options', ['kdf']).kdf) ?? vaultKeys.passphraseCost
  const slot = await slotFor(vaultKeys.keyring, { passphrase }, kdf)
  await change(call, { operation: 'change_passphrase' }, (keyring) => withSlot(withoutSlot(keyring, 'device'), slot))
}

export async function createRecoveryKey(call: Call): Promise<string> {
  const { vaultKeys } = call.runtime
  const recoveryKey = newRecoveryKey()
  const slot = await slotFor(vaultKeys.keyring, { recoveryKey }, vaultKeys.passphraseCost)
  await change(call, { operation: 'create_recovery_key' }, (keyring) => withSlot(keyring, slot))
  return recoveryKey
}

/** The same secret under the same name gives the same key again, so that a call can be retried. */
export async function addKey(call: Call, input: unknown): Promise<KeyInfo> {
  const { vaultKeys } = call.runtime
  const given = expectObject(input, 'key', ['name', 'secret', 'passkey'])
  const name = expectName(given.name, 'name')
  const credential = { key: expectKey(given.secret, 'secret'), passkey: optional(expectText, given.passkey, 'passkey') }
  if (credential.passkey !== undefined && !PASSKEY_ID.test(credential.passkey))
    throw invalid("passkey must be a WebAuthn credential's id, in base64url", { path: 'passkey' })

  const slot = await slotFor(vaultKeys.keyring, credential, vaultKeys.passphraseCost)
  let added!: KeyInfo
  await change(call, { operation: 'add_key', ids: [slot.id] }, async (keyring) => {
    const id = await vaultKeys.slotOf(credential)
    const next = id ? keyring : withSlot(keyring, slot, { name, created: Date.now() })
    added = describeSlot(next, next.slots.find((other) => other.id === id) ?? slot)
    if (added.name !== name)
      throw new CofferError('CONFLICT', `That secret is the key ${JSON.stringify(added.name)} already`)
    return next
  })
  return added
}

export async function removeKey(call: Call, given: unknown): Promise<void> {
  const id = expectName(given, 'id')
  function without(keyring: Keyring): Keyring {
    if (!keyring.slots.some((slot) => slot.id === id))
      throw new CofferError('NOT_FOUND', 'There is no key with that id. keys.list() gives them.')
    if (keyring.slots.length === 1)
      throw new CofferError('CONFLICT', 'This is the last credential that opens the database. Add another one first.')
    return withoutSlot(keyring, id)
  }
  // Tried first, so that the trail is told only of an id that exists.
  without(call.runtime.vaultKeys.keyring)
  await change(call, { operation: 'remove_key', ids: [id] }, without)
}

/** The attempt is audited first, so that no change of keys can be missing from the trail. */
export async function auditKeyChange(call: Call, event: { operation: string; ids?: string[] }): Promise<void> {
  if (call.inTransaction) throw invalid('Keys cannot be changed inside a transaction, as that could not be undone')
  if (call.runtime.salvaging) throw new CofferError('CORRUPT', 'A database opened with `salvage` is read-only')
  await call.read((context) => context.audit({ ...event, workspace: '' }))
}

async function change(
  call: Call,
  event: Parameters<typeof auditKeyChange>[1],
  edit: (keyring: Keyring) => Keyring | Promise<Keyring>,
): Promise<void> {
  const { runtime } = call
  // Argon2id holds the thread, so an abort that was sent meanwhile has yet to be heard.
  await nextTask()
  await auditKeyChange(call, event)
  await runtime.vaultKeys.change(edit, call.signal).catch(async (error) => {
    const details = { operation: event.operation, code: toCofferError(error).code }
    await runtime
      .system()
      .read((context) => context.audit({ operation: 'key_change_failed', workspace: '', details }))
      .catch((unnoted) => runtime.report('noting a failed change of keys', unnoted))
    throw error
  })
  runtime.announce(KEYS_TOPIC)
  // The change stands, and the next open tries this again.
  await runtime.vaultKeys.dropUnusedDeviceKey().catch((error) => runtime.report('removing the device key', error))
}
