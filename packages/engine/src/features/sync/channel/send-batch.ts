import { CofferError, type LogExtent } from '@coffer/protocol'
import type { ReadContext } from '../../../kernel/calls/context.ts'
import type { Row, TableRef } from '../../../storage/rows/row.ts'
import { slicesOf } from '../../../storage/rows/slices.ts'
import { beginSending } from '../merge/device.ts'
import { hasUnsentErasure, outgoingRows, sharedSlices } from '../merge/outgoing-rows.ts'
import { pendingSlices } from '../merge/pending.ts'
import type { Scope } from '../merge/scope.ts'
import type { Channel } from './channel.ts'
import type { Roster } from './custody/roster.ts'
import { outboxFile } from './membership.ts'
import { encodeBlock } from './messages/batch-codec.ts'
import { FORMAT, type Head, type Mark } from './messages/message.ts'
import { heldBackIn, scopeIn, wireTable } from './scopes.ts'
import { Outbox } from './stream/outbox.ts'
import type { Position } from './stream/position.ts'
import type { Log } from './stream/relay.ts'
import { Spool } from './stream/spool.ts'
import type { Tip } from './stream/stream-reader.ts'

/** A snapshot replaces the stream when that passes twice the live data, or holds too many messages to read quickly. */
const SLACK = { bytes: 32_768, messages: 200, liveBytesPerMessage: 8192 }
const BLOCK = { rows: 1000, bytes: 1 << 20 }

export interface Sending {
  /** The end of the stream's history, if it has one. */
  readonly after: Tip | undefined
  /** The roster that the batch leads to. */
  readonly roster: Roster | undefined
  /** Send a snapshot that counts even where the stream has no history. */
  readonly heals?: boolean
}

type HeadStart = Omit<Head, 'format' | 'parent' | 'pieces' | 'digest'>

/**
 * Sends all that is pending, as of one commit, so that no transaction is ever split. Gives the number of the first
 * message that the batch needs, or nothing if there was nothing to send.
 */
export async function sendRows(channel: Channel, log: Log, sending: Sending): Promise<number | undefined> {
  const { extent } = channel.follower
  let outbox: Outbox | undefined
  async function newOutbox(mayReuse: boolean): Promise<Outbox> {
    await outbox?.discard()
    outbox = await openOutbox(channel, sending, mayReuse)
    return outbox
  }
  try {
    // Taken before the read, so that it claims no commit which the read does not see.
    const { trail } = channel.runtime
    const mark = { commit: trail.head().commit, hash: trail.head().hash, seq: trail.lastSeq }
    beginSending(channel.runtime)
    const head = await channel.runtime
      .system()
      .read((context) => prepare(context, channel, { ...sending, mark }, newOutbox))
    if (!head || !outbox) return undefined
    if (extent.limit > 0 && extent.bytes + outbox.unsentBytes + rosterBytes(sending) > extent.limit) {
      if (!head.seen || head.liveBytes * 1.05 + 2048 > extent.limit) throw noRoom(extent)
      // There is no room for a snapshot beside what it replaces. The stream is emptied, and so this device heals it.
      await log({ do: 'purge', before: extent.last + 1 })
      return extent.last + 1
    }
    channel.hasStrays = true
    return await send(channel, log, sending, outbox, head)
  } finally {
    await outbox?.discard()
  }
}

/** Sends a head that leads to another roster, or with `heals` the empty snapshot that starts a channel. */
export async function sendNoRows(channel: Channel, log: Log, sending: Sending): Promise<void> {
  const head: HeadStart = { liveBytes: sending.after?.liveBytes ?? 0, ...(sending.heals && { seen: {}, heals: '' }) }
  await send(channel, log, sending, await openOutbox(channel, sending, false), head)
}

const rosterBytes = ({ roster }: Sending) => roster?.lines.reduce((sum, line) => sum + line.length * 1.3, 0) ?? 0

const noRoom = ({ limit }: LogExtent) =>
  new CofferError(
    'QUOTA_EXCEEDED',
    `The channel's stream may hold ${limit} bytes, which is too few. Raise its max_bytes.`,
  )

function send({ custody, inbox }: Channel, log: Log, { after, roster }: Sending, outbox: Outbox, head: HeadStart) {
  return outbox.send(log, inbox, (body, payload) =>
    custody.sealHead({ format: FORMAT, parent: after?.batch ?? '', ...body, ...head }, payload, after ?? {}, roster),
  )
}

async function openOutbox(channel: Channel, { after, roster }: Sending, mayReuse: boolean): Promise<Outbox> {
  const { runtime, custody, inbox, follower, id } = channel
  const { first, maxBytes } = follower.extent
  const sealer = await custody.sealer({ lock: after?.lock, roster })
  const known = mayReuse ? await inbox.piecesSince(Math.max(first, after?.start ?? 0), sealer.key) : new Map()
  return new Outbox({
    spool: new Spool(runtime.storage, outboxFile(id)),
    holder: custody.holder,
    sealer,
    maxBytes,
    known,
  })
}

async function prepare(
  context: ReadContext,
  channel: Channel,
  sending: Sending & { mark: Mark },
  newOutbox: (mayReuse: boolean) => Promise<Outbox>,
): Promise<HeadStart | undefined> {
  const { view } = context
  const { position, owesSnapshot, unnoted } = channel.membership(view)
  const writer = { id: channel.writer(view), mark: sending.mark }
  const scope = scopeIn(context, channel.workspace)
  // Pieces from before an erasure would keep what came after them from being purged.
  const isErasing = owesSnapshot === true || (await hasUnsentErasure(context, scope))

  if (!isErasing && !unnoted && !sending.heals && position!.format === FORMAT) {
    const outbox = await newOutbox(true)
    const replaced = { bytes: 0 }
    const added = await encodeRows(context, channel, unsentSlices(context, scope, replaced), outbox)
    if (outbox.bytes === 0) return undefined
    const liveBytes = Math.max(0, position!.liveBytes + added - replaced.bytes)
    if (!isSnapshotDue(channel.follower.extent, position!, outbox, liveBytes)) return { writer, liveBytes }
  }
  const outbox = await newOutbox(!isErasing)
  await encodeRows(context, channel, sharedSlices(context, scope), outbox)
  const liveBytes = Math.ceil(outbox.bytes + rosterBytes(sending))
  return { writer, liveBytes, seen: position!.seen, heals: sending.heals ? position!.batch : undefined }
}

function isSnapshotDue({ bytes, limit }: LogExtent, { used }: Position, outbox: Outbox, liveBytes: number): boolean {
  const after = bytes + outbox.unsentBytes
  if (limit > 0 && after > limit) return true
  if (limit > 0 && bytes + liveBytes * 1.1 > limit) return false
  // In a stream with a limit, the last chance to send one while there is room for it.
  if (limit > 0 && after + liveBytes * 1.1 > limit && after > liveBytes * 1.25 + 4096) return true
  // Pieces that no batch has used are no reason: they may be those of an upload that is yet to resume.
  if (used!.bytes + outbox.bytes > liveBytes * 2 + SLACK.bytes) return true
  return used!.messages > SLACK.messages + liveBytes / SLACK.liveBytesPerMessage
}

type Slice = { table: TableRef; rows: readonly Pick<Row, 'id' | 'size'>[] }

/** It adds to `replaced` the size of what the channel has in place of these rows. */
async function* unsentSlices({ view }: ReadContext, scope: Scope, replaced: { bytes: number }): AsyncGenerator<Slice> {
  for await (const entries of pendingSlices(view, scope)) {
    const { table } = entries[0]!
    for (const { pending } of entries) replaced.bytes += pending.base?.bytes ?? 0
    yield { table, rows: await view.mapWhenRead(entries, ({ id }) => ({ id, size: view.get(table, id)?.size ?? 0 })) }
  }
}

/** Gives about how many bytes of it a snapshot would keep. */
async function encodeRows(context: ReadContext, channel: Channel, slices: AsyncIterable<Slice>, outbox: Outbox) {
  let liveBytes = 0
  let heldBack: { table: TableRef; ids: Set<string> } | undefined
  for await (const { table, rows: all } of slices) {
    if (heldBack?.table !== table) heldBack = { table, ids: heldBackIn(context, table) }
    const ready = all.filter(({ id }) => !heldBack!.ids.has(id))
    for (const block of slicesOf(ready, BLOCK)) {
      const ids = block.map(({ id }) => id)
      const rows = await outgoingRows(context, channel.clock, table, ids)
      await outbox.add(encodeBlock(wireTable(table, channel.workspace), rows))
      for (const { id, state, text, bytes } of rows)
        if (state === 'live') liveBytes += id.length + text.length + (bytes?.length ?? 0)
      await context.pause()
    }
  }
  return liveBytes
}
