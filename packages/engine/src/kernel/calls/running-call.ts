import {
  type CallRequest,
  type Client,
  CofferError,
  invalid,
  LIMITS,
  type Progress,
  type SendAhead,
  type Value,
} from '@coffer/protocol'
import { fromReceipt, type Receipt, toReceipt } from '../../storage/commits/receipt.ts'
import type { Access } from '../access/access.ts'
import type { SavepointVerb, Transaction } from '../transactions/transaction.ts'
import type { WriteGroup } from '../transactions/write-group.ts'
import type { Call, LiveRead, Origin, ReadContext, Runtime, WriteContext } from './context.ts'
import { type CallEngine, writtenRecord } from './engine.ts'
import type { Method, Requirement } from './method.ts'
import { runRead } from './run-read.ts'
import { runWrite } from './run-write.ts'
import { type Principal, StepContext } from './step-context.ts'
import type { Turn, WriteOrder } from './write-order.ts'

const PROGRESS_EVERY_MS = 50

/** The connection that a call came by. */
export interface CallSource {
  readonly engine: CallEngine
  readonly client: Client
  readonly disconnected: AbortSignal
  /** The transactions that `begin!` has tied to this client's handles. */
  readonly byHandle: Map<string, Transaction>
  readonly order: WriteOrder
}

export class RunningCall implements Call, Principal {
  readonly engine: CallEngine
  readonly runtime: Runtime
  readonly client: Client
  readonly disconnected: AbortSignal
  readonly scope: CallRequest['scope']
  readonly requires: Requirement
  readonly reads: Set<string> | undefined
  readonly sendAhead: SendAhead | undefined
  readonly aborter = new AbortController()
  readonly signal = this.aborter.signal
  readonly method: Method
  readonly #connection: CallSource
  readonly #request: CallRequest
  live: LiveRead | undefined
  #turn!: Turn
  #writes = 0
  #wrote = false
  #reader: Access | undefined
  #lastProgress = { phase: '', at: 0 }

  constructor(
    connection: CallSource,
    request: CallRequest,
    method: Method,
    reads?: Set<string>,
    sendAhead?: SendAhead,
  ) {
    this.#connection = connection
    this.#request = request
    this.engine = connection.engine
    this.runtime = connection.engine
    this.client = connection.client
    this.disconnected = connection.disconnected
    this.scope = request.scope
    this.method = method
    this.requires = method.requires
    this.reads = reads
    this.sendAhead = sendAhead
  }

  async run(args: unknown[]): Promise<unknown> {
    this.#turn = this.#connection.order.enter(this.#request.handle, !this.#request.live && mayWrite(this.method))
    const run = async () => {
      // A task may do slow or telling work before its first step.
      if (!this.method.only && this.scope.some((options) => options.token !== undefined)) await this.#read(() => {})
      const result = await this.method.run(this, args)
      if (this.#reader && !this.#wrote)
        for (const feature of this.engine.features) feature.onAnswer?.(this.runtime, this.#reader, result)
      return result
    }
    try {
      return await (this.#request.transaction === undefined ? run() : this.#transaction()!.attend(run))
    } finally {
      this.#turn.leave()
    }
  }

  get writesWait(): boolean {
    return !this.inTransaction && this.engine.writes.hasTransaction
  }

  get inTransaction(): boolean {
    return this.#request.transaction !== undefined || this.#ownTransaction !== undefined
  }

  progress(progress: Progress): void {
    const now = performance.now()
    const isDue = progress.phase !== this.#lastProgress.phase || progress.done === progress.total
    if (!this.#request.progress || !(isDue || now - this.#lastProgress.at > PROGRESS_EVERY_MS)) return
    this.#lastProgress = { phase: progress.phase, at: now }
    this.client.notify({ type: 'progress', request: this.#request.id, progress })
  }

  async read<T>(work: (context: ReadContext) => T | Promise<T>): Promise<T> {
    if (!this.#wrote) {
      // A text query or the like that begins with a read is taken for one.
      if (this.requires === 'any') this.#turn.leave()
      const earlier = this.#turn.earlierWrites(this.signal)
      if (earlier) await earlier
    }
    return this.#read(work)
  }

  async #read<T>(work: (context: ReadContext) => T | Promise<T>): Promise<T> {
    const transaction = this.#transaction()
    if (this.reads)
      this.live = { topics: this.reads, since: this.engine.trail.head().commit, disconnected: this.disconnected }
    return runRead(this, transaction, (context) => {
      this.#reader = context.access
      return transaction ? guarded(transaction, work)(context) : work(context)
    })
  }

  async write<T>(
    work: (context: WriteContext) => T | Promise<T>,
    origin: Origin = 'local',
    isLarge = false,
  ): Promise<T> {
    if (this.#request.live) throw invalid('A live query can only read')
    this.#wrote = true
    const transaction = this.#transaction()
    if (transaction) return transaction.run((group) => runWrite(this, group, guarded(transaction, work), origin))
    const receiptId = this.#nextReceiptId()
    return this.engine.writes.write(
      async (group) => {
        const receipt =
          this.#request.attempt === 'again' && receiptId && (await this.engine.receipt(receiptId, this.#request.since))
        if (receipt) return (await runWrite(this, group, (context) => answerFrom(context, receipt), origin)) as T
        const result = await runWrite(this, group, work, origin)
        if (receiptId) group.receipts.push([receiptId, toReceipt(result)])
        if (this.#request.progress) group.watchers.push((progress) => this.progress(progress))
        return result
      },
      this.#request.crowded,
      isLarge,
    )
  }

  writeLarge<T>(work: (context: WriteContext) => T | Promise<T>): Promise<T> {
    return this.write(work, 'local', true)
  }

  writeApart<T>(work: (context: WriteContext) => T | Promise<T>): Promise<T> {
    return this.engine.writes.write((group) => runWrite(this, group, work, 'local'))
  }

  async begin(ttl: number, renews: boolean): Promise<Transaction> {
    if (this.#request.live) throw invalid('A live query can only read')
    if (this.inTransaction) throw invalid('A transaction is open already, and transactions do not nest')
    const tokenId = await this.#read(({ access }) => {
      const isGranted = access.in(access.workspace) !== undefined
      if (!isGranted) throw new CofferError('FORBIDDEN', 'This token has no grant in the workspace')
      return access.tokenId
    })
    const transaction = await this.engine.transactions.begin({ ttl, renews, tokenId }, this.disconnected)
    // The call may have been aborted, or its token revoked, while it waited for its turn.
    await this.requireOwn(transaction).catch(async (error) => {
      await transaction.rollback()
      throw error
    })
    return transaction
  }

  /** `find` is asked only if an earlier attempt at this call has not committed it already. */
  async commit(find: () => Transaction): Promise<void> {
    const receiptId = this.#nextReceiptId()
    if (this.#request.attempt === 'again' && (await this.engine.receipt(receiptId!, this.#request.since))) return
    const transaction = find()
    await this.requireOwn(transaction)
    await transaction.commit(async (group: WriteGroup) => {
      await new StepContext(this, group.draft, group.events).admit()
      if (receiptId) group.receipts.push([receiptId, toReceipt(undefined)])
    })
  }

  /** Only the owner, or the token that began a transaction, may end it or ask about it. */
  requireOwn(transaction: Transaction): Promise<void> {
    return runRead(this, undefined, ({ access }) => {
      if (!access.isOwner && access.tokenId !== transaction.options.tokenId) throw notYours()
    })
  }

  async savepoint(verb: SavepointVerb, name: string): Promise<void> {
    const transaction = this.#transaction()
    if (!transaction) throw invalid('A savepoint needs a transaction. BEGIN starts one.')
    await this.requireOwn(transaction)
    await transaction.savepoint(verb, name)
  }

  get handleTransaction(): Call['handleTransaction'] {
    const { byHandle } = this.#connection
    const { handle } = this.#request
    const take = () => {
      const transaction = byHandle.get(handle)
      byHandle.delete(handle)
      if (!transaction) throw invalid('No transaction is open on this handle')
      return transaction
    }
    const call = this
    return {
      get open() {
        return call.#ownTransaction !== undefined
      },
      async begin() {
        if (call.#ownTransaction?.ended) take()
        byHandle.set(handle, await call.begin(LIMITS.maxTransactionMs, true))
      },
      commit: () => this.commit(take),
      rollback: async () => take().rollback(),
    }
  }

  get #ownTransaction(): Transaction | undefined {
    return this.#request.live ? undefined : this.#connection.byHandle.get(this.#request.handle)
  }

  #transaction(): Transaction | undefined {
    if (this.#request.transaction !== undefined) return this.engine.transactions.require(this.#request.transaction)
    const own = this.#ownTransaction
    if (!own?.ended) return own
    // It expired. The next statement is told so, rather than committing on its own.
    this.#connection.byHandle.delete(this.#request.handle)
    throw own.ended
  }

  #nextReceiptId(): string | undefined {
    return this.#request.attempt && !this.method.repeatable ? `${this.#request.id}/${this.#writes++}` : undefined
  }
}

const mayWrite = ({ only, requires, changesNoRow }: Method) =>
  !changesNoRow && (only ? only === 'write' : requires === 'any' || requires.startsWith('write:'))

const notYours = () => new CofferError('FORBIDDEN', 'The transaction was begun by another token')

/** A handle narrowed from the owner's transaction may work in it; a token's is for that token alone. */
const guarded =
  <Context extends ReadContext, T>({ options }: Transaction, work: (context: Context) => T) =>
  (context: Context) => {
    const { access } = context
    if (options.tokenId !== undefined && !access.isOwner && access.tokenId !== options.tokenId) throw notYours()
    return work(context)
  }

function answerFrom(context: WriteContext, stored: Value): Promise<unknown> {
  const receipt = stored as Receipt
  if (receipt.length === 0)
    throw new CofferError('CONFLICT', 'The write has landed, once, but its answer was lost with the tab that made it', {
      landed: true,
    })
  return fromReceipt(receipt, (id) => writtenRecord.one(context.runtime)(context, id))
}
