/** The change feed. Commits queue up for each subscriber, which is woken by a topic and fetches them under its own access. */
import {
  CofferError,
  expectArray,
  expectInteger,
  expectName,
  expectObject,
  type FeedBatch,
  type Fields,
  optional,
  type RecordChange,
  WATCH_TOPIC,
} from '@coffer/protocol'
import { toRecord } from '../../data/records/present-records.ts'
import type { Call, Origin, ReadContext, Runtime } from '../../kernel/calls/context.ts'
import type { Committed, Feature } from '../../kernel/calls/feature.ts'
import { reading } from '../../kernel/calls/method.ts'
import { perRuntime } from '../../kernel/calls/per-runtime.ts'
import type { Change, Row } from '../../storage/rows/row.ts'
import { catchUp } from './catch-up.ts'
import { Feed, type Queued } from './feed.ts'

/** One answer ends with the commit that passes this. */
const BATCH_BYTES = 4 << 20

const stateOf = perRuntime(() => ({
  feeds: new Map<string, { feed: Feed; close(): void }>(),
  /** By the row that a write made, or else the one that it dropped. A local write is not noted. */
  origins: { made: new WeakMap<Row, Origin>(), dropped: new WeakMap<Row, Origin>() },
}))

export const feature: Feature = {
  methods: {
    'internal.changes.read': { requires: 'read:records', only: 'read', run: (call, [input]) => readFeed(call, input) },
    'internal.changes.close': reading('any', ({ runtime }, id) => stateOf(runtime).feeds.get(String(id))?.close()),
  },

  onChange({ origin, runtime }, changes) {
    if (origin === 'local') return
    const { made, dropped } = stateOf(runtime).origins
    for (const { table, before, after } of changes) {
      if (table.kind !== 'record') continue
      if (after) made.set(after, origin)
      else if (before) dropped.set(before, origin)
    }
  },

  onCommit(runtime, commit) {
    const { feeds, origins } = stateOf(runtime)
    if (feeds.size === 0) return
    const originOf = ({ before, after }: Change) =>
      (after ? origins.made.get(after) : before && origins.dropped.get(before)) ?? 'local'
    const topics = [...feeds.values()].flatMap(({ feed }) =>
      missesIn(feed, commit) || feed.take(runtime, commit, originOf) ? feed.topic : [],
    )
    if (topics.length > 0) runtime.announce(...topics)
  },
}

/** A subscriber is told that it has missed a write whose changes are not all listed. */
function missesIn(feed: Feed, { commit, unlisted }: Committed): boolean {
  const { workspace, follows } = feed.scope
  if (!unlisted.some((table) => table.kind === 'record' && table.workspace === workspace && follows(table.name)))
    return false
  feed.acknowledge(commit)
  feed.droppedUpTo = commit
  return true
}

export const hasFeeds = (runtime: Runtime) => stateOf(runtime).feeds.size > 0

/** The first call starts the feed. One that gives a `position` to an engine that does not know the feed resumes it. */
async function readFeed(call: Call, input: unknown): Promise<FeedBatch> {
  const given = expectObject(input, 'The feed', ['id', 'collections', 'position'])
  const id = expectName(given.id, 'id')
  const collections = optional(expectArray, given.collections, 'collections')?.map((name) =>
    expectName(name, 'Each of collections'),
  )
  const position = optional(expectInteger, given.position, 'position')
  const admit = (context: ReadContext) => {
    for (const name of collections ?? []) context.access.require('read:records', name)
    const feed = stateOf(call.runtime).feeds.get(id)?.feed ?? startFeed(call, context, id, collections)
    context.watch(feed.topic)
    return feed
  }
  // A read of its own, so that the next sees every commit from before the start.
  if (!stateOf(call.runtime).feeds.has(id)) await call.read(admit)
  return call.read((context) => nextBatch(context, admit(context), position))
}

function startFeed(
  { runtime, disconnected }: Call,
  { access }: ReadContext,
  id: string,
  names: string[] | undefined,
): Feed {
  disconnected.throwIfAborted()
  const { feeds } = stateOf(runtime)
  const { workspace, visibility, userId } = access
  const follows = (name: string) => (names?.includes(name) ?? true) && access.can('read:records', name)
  const scope = { workspace, visibility, userId, follows }
  const feed = new Feed(`${WATCH_TOPIC}feed ${id}`, scope, runtime.trail.head().commit)
  function close() {
    feeds.delete(id)
    disconnected.removeEventListener('abort', close)
  }
  disconnected.addEventListener('abort', close)
  feeds.set(id, { feed, close })
  return feed
}

async function nextBatch(context: ReadContext, feed: Feed, acknowledged = feed.start): Promise<FeedBatch> {
  const { access, runtime } = context
  if (access.workspace !== feed.scope.workspace || access.userId !== feed.scope.userId)
    throw new CofferError('FORBIDDEN', 'The feed was started by another handle')
  const isResumed = acknowledged < feed.start || acknowledged > runtime.trail.head().commit
  const earlier = isResumed ? await catchUp(context, feed, acknowledged) : []
  if (!isResumed) feed.acknowledge(acknowledged)

  let size = 0
  for (let bytes = 0; size < feed.commits.length && bytes < BATCH_BYTES; size++) bytes += feed.commits[size]!.bytes
  const queued = feed.commits.slice(0, size)
  const hasMore = size < feed.commits.length
  const position = hasMore ? queued.at(-1)!.position : runtime.trail.head().commit
  const missed = !earlier || feed.droppedUpTo > acknowledged
  if (hasMore) runtime.announce(feed.topic)

  const commits: RecordChange[][] = []
  for (const changes of [...(earlier ?? []), ...queued.map((commit) => commit.changes)]) {
    const shown = await present(context, changes)
    if (shown.length > 0) commits.push(shown)
  }
  return { commits, position, hasMore, missed }
}

async function present({ access }: ReadContext, queued: readonly Queued[]): Promise<RecordChange[]> {
  const revealed = new Map<Queued, Fields>()
  const readable = [...new Set(queued.map(({ collection }) => collection))].filter((name) =>
    access.can('read:records', name),
  )
  for (const collection of readable.filter((name) => access.guards(name))) {
    const own = queued.filter((change) => change.collection === collection && change.written)
    const rows = own.map(({ written }) => written!.row)
    const data = await access.reveal(
      collection,
      rows,
      own.map(({ written }) => written!.data),
    )
    for (const [i, change] of own.entries()) revealed.set(change, data[i]!)
  }
  return queued
    .filter(({ collection }) => readable.includes(collection))
    .map((change) => {
      const { written, ...about } = change
      return (
        written ? { ...about, record: toRecord(written.row, revealed.get(change) ?? written.data) } : about
      ) as RecordChange
    })
}
