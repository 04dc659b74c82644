import { CofferError, fromBase64, invalid, toBase64, toHex } from '@coffer/protocol'
import { ARGON2_COST, argon2 } from './argon2.ts'
import { FORMAT_VERSION, type Header, parseHeader, SLOT_NAMES, type Slot } from './header.ts'
import { Domain, placeOf } from './place.ts'
import { type Bytes, deriveSecrets, importHashingKey, importSealingKey, randomBytes, seal, unseal } from './seal.ts'

export type Credential =
  | { passphrase: string }
  | { recoveryKey: string }
  | { ticket: Uint8Array }
  | { deviceKey(create: boolean): Promise<CryptoKey | undefined> }

/** An unlocked header. The root key itself is not kept, only what is derived from it. */
export interface RootKey {
  readonly header: Header
  readonly id: Bytes
  /** Opens the root key again without the passphrase's delay. */
  readonly ticket: Bytes
  /** Shared by all who have unlocked this database, and good for nothing but recognising each other. */
  readonly meetingSecret: Bytes
  /** Seals the data keys and the tickets. */
  readonly wrapping: CryptoKey
  readonly sideFiles: CryptoKey
  /** Hides the names of side files. */
  readonly naming: CryptoKey
}

/** Reads no file, so a tab that does not own the vault can check its credential too. */
export async function unlock(headerText: string, credential: Credential): Promise<RootKey> {
  const header = parseHeader(headerText)
  const ticket = await ticketFor(header, credential)
  const root = ticket && (await openRoot(header, ticket))
  if (!root) throw new CofferError('WRONG_KEY', whyRefused(header, credential))
  return derive(header, root, ticket)
}

export async function createRootKey(credential: Credential, id: Bytes = randomBytes(16)): Promise<RootKey> {
  const header: Header = { format: FORMAT_VERSION, id: toBase64(id) }
  const root = randomBytes(32)
  if ('passphrase' in credential) return addPassphrase(header, root, credential.passphrase)
  const deviceKey = 'deviceKey' in credential ? await credential.deviceKey(true) : undefined
  if (!deviceKey) throw new CofferError('NOT_FOUND', 'There is no such database, and this credential cannot create one')
  const ticket = randomBytes(32)
  const wrapped = toBase64(await seal(deviceKey, ticket, placeOf(id, Domain.device)))
  return derive({ ...header, device: { ...(await makeSlot(id, root, ticket)), wrapped } }, root, ticket)
}

/** The old passphrase or the device key stops working. */
export async function withPassphrase(key: RootKey, passphrase: string): Promise<RootKey> {
  const { device: _, ...header } = key.header
  return addPassphrase(header, (await openRoot(key.header, key.ticket))!, passphrase)
}

export async function withRecoveryKey(key: RootKey): Promise<{ key: RootKey; recoveryKey: string }> {
  const secret = randomBytes(20)
  const root = (await openRoot(key.header, key.ticket))!
  const recovery = await makeSlot(key.id, root, await recoveryTicket(secret, key.id))
  // This may have been unlocked by the recovery key that is being replaced.
  const ticket = await openTicket(key, (key.header.passphrase ?? key.header.device)!)
  const recoveryKey = toHex(secret).toUpperCase().match(/.{5}/g)!.join('-')
  return { key: await derive({ ...key.header, recovery }, root, ticket), recoveryKey }
}

/** A new root key behind the same credentials. */
export async function withNewRoot(key: RootKey): Promise<RootKey> {
  const root = randomBytes(32)
  const header = structuredClone(key.header)
  for (const name of SLOT_NAMES) {
    const slot = header[name]
    if (slot) Object.assign(slot, await makeSlot(key.id, root, await openTicket(key, slot)))
  }
  return derive(header, root, key.ticket)
}

async function addPassphrase(header: Header, root: Bytes, passphrase: string): Promise<RootKey> {
  const salt = randomBytes(16)
  const ticket = await argon2(checkPassphrase(passphrase), salt)
  const slot = await makeSlot(fromBase64(header.id), root, ticket)
  return derive({ ...header, passphrase: { ...slot, ...ARGON2_COST, salt: toBase64(salt) } }, root, ticket)
}

async function ticketFor(header: Header, credential: Credential): Promise<Bytes | undefined> {
  const id = fromBase64(header.id)
  if ('ticket' in credential) return new Uint8Array(credential.ticket)
  if ('passphrase' in credential) {
    const slot = header.passphrase
    return slot && argon2(checkPassphrase(credential.passphrase), fromBase64(slot.salt), slot)
  }
  if ('recoveryKey' in credential) {
    const digits = String(credential.recoveryKey).replace(/[\s-]/g, '')
    if (!/^[\da-f]{40}$/i.test(digits)) return undefined
    return recoveryTicket(
      Uint8Array.from(digits.match(/../g)!, (pair) => Number.parseInt(pair, 16)),
      id,
    )
  }
  const deviceKey = header.device && (await credential.deviceKey(false))
  return deviceKey && unseal(deviceKey, fromBase64(header.device!.wrapped), placeOf(id, Domain.device))
}

const recoveryTicket = async (secret: Uint8Array, id: Bytes) => (await deriveSecrets(secret, id, ['recovery']))[0]!

async function openRoot(header: Header, ticket: Bytes): Promise<Bytes | undefined> {
  const key = await importSealingKey(ticket)
  for (const name of SLOT_NAMES) {
    const slot = header[name]
    const root = slot && (await unseal(key, fromBase64(slot.root), placeOf(fromBase64(header.id), Domain.root)))
    if (root) return root
  }
}

async function openTicket(key: RootKey, slot: Slot): Promise<Bytes> {
  const ticket = await unseal(key.wrapping, fromBase64(slot.ticket), placeOf(key.id, Domain.ticket))
  if (!ticket) throw new CofferError('CORRUPT', "The vault's header has been changed")
  return ticket
}

async function makeSlot(id: Bytes, root: Bytes, ticket: Bytes): Promise<Slot> {
  const [wrapping] = await deriveSecrets(root, id, ['wrapping'])
  return {
    root: toBase64(await seal(await importSealingKey(ticket), root, placeOf(id, Domain.root))),
    ticket: toBase64(await seal(await importSealingKey(wrapping!), ticket, placeOf(id, Domain.ticket))),
  }
}

async function derive(header: Header, root: Bytes, ticket: Bytes): Promise<RootKey> {
  const id = fromBase64(header.id)
  const secrets = await deriveSecrets(root, id, ['meeting', 'wrapping', 'side files', 'naming'])
  const [wrapping, sideFiles, naming] = await Promise.all([
    importSealingKey(secrets[1]!),
    importSealingKey(secrets[2]!),
    importHashingKey(secrets[3]!),
  ])
  for (const secret of [root, ...secrets.slice(1)]) secret.fill(0)
  return { header, id, ticket, meetingSecret: secrets[0]!, wrapping, sideFiles, naming }
}

function checkPassphrase(passphrase: unknown): string {
  if (typeof passphrase !== 'string' || passphrase === '') throw invalid('A passphrase must be text, and not empty')
  return passphrase
}

function whyRefused(header: Header, credential: Credential): string {
  if ('recoveryKey' in credential)
    return header.recovery ? 'The recovery key is wrong' : 'This database has no recovery key'
  if ('ticket' in credential) return 'The passphrase has been changed. Open the database again.'
  if ('passphrase' in credential)
    return header.passphrase
      ? 'The passphrase is wrong'
      : "This database has no passphrase: it opens with this device's key"
  return header.passphrase
    ? 'This database needs its passphrase'
    : 'The device key of this database is gone. The data is left as it is, and a recovery key opens it.'
}
