import { CofferError } from '@coffer/protocol'
import type { Alarm } from './alarm.ts'
import type { Ask } from './engine-calls.ts'
import { type Log, type LogEvents, type Settings, type Transport, unreachable } from './transport.ts'

/** How many messages are on their way at once. */
const WINDOW = { reads: 8, appends: 4 }
/** How long a device that has had its turn leaves the stream to one that is waiting for its own. */
const COURTESY_MS = { base: 1000, perPiece: 50 }

/** One connection to a channel, over which the engine's messages are carried in rounds. */
export class Exchange {
  readonly #ask: Ask
  readonly #log: Log
  /** What this device has just sent, and need not fetch. */
  readonly #sent = new Map<number, Uint8Array>()
  /** The last message that the engine has been given. */
  #read = 0
  #knowsTime = false

  /** Connects, and has the engine check the passphrase. Nothing is changed, here or there, if it is wrong. */
  static async open(transport: Transport, ask: Ask, settings: Settings, events: LogEvents): Promise<Exchange> {
    const { passphrase, ...target } = settings
    const log = await transport.open(target, events)
    try {
      let first = await log.read(1)
      if (!first) await log.append(await ask('found', target.channel, passphrase))
      // Of two devices that found a channel at once, both go by the one that came first.
      first ??= await log.read(1)
      if (!first) throw unreachable('its stream keeps no messages')
      await ask('join', target.channel, passphrase, first.bytes)
      return new Exchange(ask, log)
    } catch (error) {
      void log.close()
      throw error
    }
  }

  private constructor(ask: Ask, log: Log) {
    this.#ask = ask
    this.#log = log
  }

  /** Takes in all that the server has, and sends all that was pending when it began. */
  async round(news: Alarm): Promise<void> {
    const { sequence, hasPending } = await this.#ask('begin')
    this.#read = sequence
    if (hasPending) await this.#learnTime()
    let hasLost = false
    let courtesyEnds = 0
    for (;;) {
      let extent = await this.#log.extent()
      if (extent.last < this.#read)
        throw new CofferError('CORRUPT', 'The server has lost the end of the stream, as after going back to a backup')
      const before = this.#read
      const { contested, start } = await this.#catchUp(extent.first, extent.last)
      if (start > extent.first) {
        await this.#log.purge(start)
        extent = await this.#log.extent()
      }
      if (hasPending && contested > 0 && !hasLost) {
        if (this.#read > before) courtesyEnds = performance.now() + COURTESY_MS.base + contested * COURTESY_MS.perPiece
        if (performance.now() < courtesyEnds) {
          await news.sleep(courtesyEnds - performance.now())
          continue
        }
      }
      const count = await this.#ask('prepare', { ...extent, maxBytes: this.#log.maxBytes })
      if (count === 0) break
      const outcome = await this.#catchUp(0, await this.#send(count))
      if (outcome.start > extent.first) await this.#log.purge(outcome.start)
      if (outcome.landed) break
      hasLost = true
    }
    await this.#ask('end')
  }

  close(): Promise<void> {
    return this.#log.close()
  }

  async #learnTime(): Promise<void> {
    if (this.#knowsTime) return
    const sequence = await this.#log.append(await this.#ask('probe'))
    const probe = await this.#log.read(sequence)
    if (probe?.sequence !== sequence) return
    await this.#ask('setTime', probe.time)
    this.#knowsTime = true
  }

  async #catchUp(first: number, upTo: number) {
    let last = upTo
    let next = Math.max(this.#read + 1, first)
    const fetchNext = async () => {
      const numbers = Array.from({ length: Math.min(WINDOW.reads, last - next + 1) }, () => next++)
      const messages = await Promise.all(numbers.map((sequence) => this.#fetch(sequence)))
      // A purge has come between, so there is a snapshot to read to its end.
      if (messages.some(({ sequence }, i) => sequence !== numbers[i])) last = (await this.#log.extent()).last
      this.#read = Math.max(this.#read, ...messages.map(({ sequence }) => sequence))
      next = Math.max(next, this.#read + 1)
      return messages
    }
    for (let messages = await fetchNext(); messages.length > 0; )
      [messages] = await Promise.all([fetchNext(), this.#ask('receive', messages)])
    this.#sent.clear()
    return this.#ask('apply')
  }

  async #fetch(sequence: number): Promise<{ sequence: number; bytes: Uint8Array }> {
    const bytes = this.#sent.get(sequence)
    const message = bytes ? { sequence, bytes } : await this.#log.read(sequence)
    if (!message) throw unreachable('it does not give a message that it has')
    return message
  }

  /** Gives the number of the last piece, which is sent only when all others are stored. */
  async #send(count: number): Promise<number> {
    const sendPiece = async () => {
      const bytes = await this.#ask('piece')
      const sequence = await this.#log.append(bytes)
      this.#sent.set(sequence, bytes)
      return sequence
    }
    for (let left = count - 1; left > 0; left -= WINDOW.appends)
      await Promise.all(Array.from({ length: Math.min(left, WINDOW.appends) }, sendPiece))
    const last = await sendPiece()
    this.#log.announce()
    return last
  }
}
