/**
 * The header of format 1, which is read for ever and never written. It has a slot for each of three credentials. A
 * slot's secret opens the root key, and the root key opens every slot's secret. Nothing else in it is authenticated.
 */
import { fromBase64, isFields } from '@coffer/protocol'
import type { Argon2Cost } from './argon2.ts'
import { type Credential, kindOf, secretOf, wrongKey } from './credentials.ts'
import { FIRST_DATA_KEY } from './data-keys.ts'
import { damagedHeader, isBase64, isSoundCost, type Lock, parseAnyHeader } from './header.ts'
import { emptyKeyring, type Keyring, withSlot } from './keyring.ts'
import { Domain, placeOf } from './place.ts'
import { deriveKeys, sealHeader, type Unlocked, unlock } from './root-key.ts'
import { importSealingKey, unseal } from './seal.ts'
import { createSlot } from './slot.ts'

const SEALED_SECRET_BYTES = 60

interface OldSlot {
  /** The root key, sealed under the slot's secret. */
  root: string
  /** The slot's secret, sealed under the root key. */
  ticket: string
}

interface OldHeader {
  id: string
  passphrase?: OldSlot & Argon2Cost & { salt: string }
  device?: OldSlot & { wrapped: string }
  recovery?: OldSlot
  rotatingBelow?: unknown
}

/** Unlocks a header of any format. One of format 1 comes back as format 2, with the same root, in inherited slots. */
export const unlockStored = async (headerText: string, credential: Credential): Promise<Unlocked> =>
  (parseAnyHeader(headerText).format === 1 ? unlockFormat1 : unlock)(headerText, credential)

async function unlockFormat1(headerText: string, credential: Credential): Promise<Unlocked> {
  const header = parseAnyHeader(headerText) as unknown as OldHeader
  const slots = slotsOf(header)
  const locks = slots.map(({ lock }) => lock)
  const id = fromBase64(header.id)
  if ('ticket' in credential) throw wrongKey(locks, credential)
  const own = slots.find(({ lock }) => lock.kind === kindOf(credential))
  const secret = own && (await secretOf(id, { ...own.lock, inherited: true }, credential))
  const root = secret && (await unseal(await importSealingKey(secret), fromBase64(own.root), placeOf(id, Domain.root)))
  if (!root) throw wrongKey(locks, credential)

  const { wrapping } = await deriveKeys(id, root)
  const below = header.rotatingBelow as number
  const rotatingBelow = Number.isInteger(below) && below > FIRST_DATA_KEY ? below : undefined
  let keyring: Keyring = { ...emptyKeyring(id), rotatingBelow }
  for (const slot of slots) {
    const known = slot === own ? secret : await unseal(wrapping, fromBase64(slot.ticket), placeOf(id, Domain.ticket))
    // A slot that is damaged cannot be carried over, and must not keep the others out.
    if (known) keyring = withSlot(keyring, { ...(await createSlot(keyring, slot.lock, known)), inherited: true })
  }
  return { ...(await sealHeader(keyring, root)), slot: keyring.slots.find(({ kind }) => kind === own.lock.kind) }
}

function slotsOf({ id, passphrase, device, recovery }: OldHeader): (OldSlot & { lock: Lock })[] {
  const isSealedSecret = (text: unknown) => isBase64(text, SEALED_SECRET_BYTES)
  const isSound =
    isBase64(id, 16) &&
    Boolean(passphrase || device) &&
    [passphrase, device, recovery].every(
      (slot) => !slot || (isFields(slot as unknown) && isSealedSecret(slot.root) && isSealedSecret(slot.ticket)),
    ) &&
    (!device || isSealedSecret(device.wrapped)) &&
    (!passphrase || (isBase64(passphrase.salt, 16) && isSoundCost(passphrase)))
  if (!isSound) throw damagedHeader()

  const slots: (OldSlot & { lock: Lock })[] = []
  if (passphrase) {
    const { salt, memory, passes } = passphrase
    slots.push({ ...passphrase, lock: { kind: 'passphrase', salt, memory, passes } })
  }
  if (device) slots.push({ ...device, lock: { kind: 'device', wrapped: device.wrapped } })
  if (recovery) slots.push({ ...recovery, lock: { kind: 'recovery' } })
  return slots
}
