import { CofferError, toCofferError } from '@coffer/protocol'
import { Alarm } from './alarm.ts'
import type { Ask } from './engine-calls.ts'
import { Exchange } from './exchange.ts'
import { isUnreachable, type Settings, type Transport } from './transport.ts'

/** Well within the engine's lease. */
const CLAIM_EVERY_MS = 5000
/** In case an announcement was lost. */
const LOOK_EVERY_MS = 30_000
/** How long a first join waits for servers that answer but are not ready. */
const FIRST_JOIN_MS = 10_000
/** A stream that is made again while the server is still deleting it is left without its files. */
const RECREATE_AFTER_MS = 1000
const RETRY_MS = { first: 100, longest: 5000 }

/** Runs rounds while its link leads, and otherwise stands by to take over. */
export class LinkLoop {
  /** Ring it when there may be something to do. */
  readonly work = new Alarm()
  /** Ring it to cut short the wait after a failure. */
  readonly retry = new Alarm()
  readonly #transport: Transport
  readonly #ask: Ask
  readonly #settings: Settings
  #exchange: Exchange | undefined
  #isRunning = false
  #stopped = false
  #answered: Promise<void> = Promise.resolve()

  constructor(transport: Transport, ask: Ask, settings: Settings) {
    this.#transport = transport
    this.#settings = settings
    this.#ask = async (name, ...args) => {
      this.#requireActive()
      const answer = ask(name, ...args)
      this.#answered = Promise.allSettled([this.#answered, answer]).then(() => {})
      return answer
    }
  }

  async start(): Promise<void> {
    const failure = await this.#join()
    if ((await this.#claim()) && failure) await this.#ask('fail', failure.toJSON())
    this.#isRunning = true
    void this.#run()
  }

  /** Resolves when the engine has nothing more to do for it. The network is not waited for. */
  async stop(): Promise<void> {
    this.#stopped = true
    this.work.ring()
    this.retry.ring()
    void this.#disconnect()
    await this.#answered
  }

  /** The first connection, whose failure is the caller's to hear. A device that has joined before can do without. */
  async #join(): Promise<CofferError | undefined> {
    const { channel, passphrase } = this.#settings
    for (const deadline = performance.now() + FIRST_JOIN_MS; ; await this.retry.sleep(RETRY_MS.first * 3)) {
      const failure = await this.#connect().then(() => undefined, toCofferError)
      if (!failure || (isUnreachable(failure) && (await this.#ask('join', channel, passphrase)))) return failure
      if (!failure.details.answered || performance.now() > deadline) throw failure
    }
  }

  async #run(): Promise<void> {
    for (let failures = 0, nextLook = 0; !this.#stopped; ) {
      try {
        if (!(await this.#claim())) await this.#disconnect()
        else if (!this.#exchange || performance.now() >= nextLook) {
          await this.#round()
          nextLook = performance.now() + LOOK_EVERY_MS
        }
        failures = 0
        if (await this.work.sleep(CLAIM_EVERY_MS)) nextLook = 0
      } catch (thrown) {
        const error = toCofferError(thrown)
        void this.#disconnect()
        await this.#answered
        // ABORTED: the lead has passed on, or the engine has moved to another tab.
        if (error.code !== 'ABORTED') await this.#ask('fail', error.toJSON()).catch(() => {})
        const wait = Math.min(RETRY_MS.first * 2 ** failures++, RETRY_MS.longest)
        if (!this.#stopped) await this.retry.sleep(wait * (0.5 + Math.random() / 2))
      }
    }
    await this.#disconnect()
  }

  #requireActive(): void {
    if (this.#stopped) throw new CofferError('ABORTED', 'The sync link has been stopped')
  }

  #claim(): Promise<boolean> {
    return this.#ask('claim', this.#settings.channel)
  }

  /** A slow network is no reason to lose the lead. */
  async #round(): Promise<void> {
    const heartbeat = setInterval(() => this.#claim().catch(() => {}), CLAIM_EVERY_MS)
    try {
      await (this.#exchange ?? (await this.#connect())).round(this.work)
    } finally {
      clearInterval(heartbeat)
    }
  }

  async #connect(): Promise<Exchange> {
    this.#exchange = await Exchange.open(this.#transport, this.#ask, this.#settings, {
      onNews: this.work.ring,
      beforeCreate: async () => {
        if (this.#isRunning) await new Promise((resolve) => setTimeout(resolve, RECREATE_AFTER_MS))
        this.#requireActive()
      },
    })
    return this.#exchange
  }

  async #disconnect(): Promise<void> {
    const exchange = this.#exchange
    this.#exchange = undefined
    await exchange?.close().catch(() => {})
  }
}
