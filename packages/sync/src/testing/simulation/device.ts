import fs from 'node:fs'
import { join } from 'node:path'
import { open } from '@coffer/client/node'
import { nodeTransport } from '../../nats/node-transport.ts'
import { shareWorkspace } from '../../share-workspace.ts'
import { syncDatabase } from '../../sync-database.ts'
import { unreachable } from '../../transport.ts'
import { EMBEDDER, HOLDERS, RELEASES } from './app.ts'

export const KDF = { memory: 8, passes: 1 }
export const PASSPHRASE = 'the passphrase of the simulation'

const byId = (rows) => rows.toSorted((a, b) => ((a.__id ?? a.id) < (b.__id ?? b.id) ? -1 : 1))

/** One database in a folder of its own, with a live query and a change feed that stay on. */
export class Device {
  /** Its last link, which has stopped. */
  link
  /** The channels that it has caught up with. */
  joined = new Set()
  /** How far its clock is wrong, in milliseconds. */
  skew = 0
  credential = { passphrase: PASSPHRASE }
  /** Every field that it has known to be hidden. */
  hidden = new Set()
  /** Those that are good on it. */
  tokens = new Set()
  /** For the first sync after a restore. */
  restored
  #contents

  /** `options` replace those with which its app opens it. */
  constructor(world, name, release, options = {}) {
    Object.assign(this, { world, name, release, options, channel: world.channel, directory: world.newFolder() })
  }

  get app() {
    return RELEASES[this.release]
  }

  async open(changes?) {
    const { directory, credential } = this
    const { collections, migrations } = this.app
    const options = { directory, kdf: KDF, collections, migrations, embedder: EMBEDDER }
    this.db = await open('app', { ...options, ...this.options, ...credential, ...changes })
    this.all = this.db.with({ visibility: 'PRIVATE' })
    this.items = this.all.collection('items')
    this.link = this.#contents = undefined
    // A failed round fails its flush too, where it is looked at.
    this.db.onError((error) => error.details.task === 'syncing' || this.world.errors.push(error))
    const fail = (error) => error.code === 'CLOSED' || this.world.errors.push(error)

    this.live = undefined
    const query = (read) => read.collection('items').find({ where: { group: 1 }, orderBy: { __id: 'asc' } })
    this.db.live(query).subscribe(({ data }) => (this.live = data), fail)
    const fed = new Map((await this.db.records.find({})).data.map((record) => [record.__id, record]))
    this.fed = fed
    // With next to no memory, a feed misses every commit.
    if (changes?.memoryLimit) return this
    this.db.changes().subscribe((changes) => {
      for (const { id, record } of changes) record ? fed.set(id, record) : fed.delete(id)
    }, fail)
    return this
  }

  close() {
    return this.db.close()
  }

  async update(release) {
    await this.close()
    this.release = Math.min(release, RELEASES.length - 1)
    await this.world.as(this, () => this.open())
  }

  copyTo(directory) {
    const filter = (path) => !fs.lstatSync(path).isSocket()
    fs.cpSync(join(this.directory, 'app'), join(directory, 'app'), { recursive: true, filter })
  }

  /** What a backup or a copy of it knows too. */
  heritage() {
    return { channel: this.channel, joined: new Set(this.joined), tokens: new Set(this.tokens) }
  }

  /** Its files as a kill would leave them now. Gives a function that goes on from there. */
  imageNow() {
    const image = this.world.newFolder()
    this.copyTo(image)
    return async () => {
      await this.close()
      this.directory = image
      await this.open()
    }
  }

  /** All that is meant to be the same on every device. */
  async contents() {
    if (this.#contents) return this.#contents
    const [records, links] = await Promise.all([this.all.records.find({}), this.all.relationships.find({})])
    const holders = HOLDERS.filter((id) => records.data.some(({ __id }) => __id === id))
    const lists = await Promise.all(holders.map((id) => this.all.attachments.list(id)))
    const files = lists.flatMap(({ data }, i) => data.map(({ name, type }) => ({ recordId: holders[i], name, type })))
    this.#contents = { records: byId(records.data), links: byId(links.data), files }
    return this.#contents
  }

  async record(id) {
    return (await this.contents()).records.find(({ __id }) => __id === id)
  }

  changed() {
    this.#contents = undefined
  }

  /** Tells the model of a write. One that is refused with one of `refusals` must have changed nothing. */
  async write(work, refusals = []) {
    const before = await this.contents()
    const outcome = await work().then(
      (result) => ({ result }),
      (error) => ({ error }),
    )
    if (outcome.error && !refusals.includes(outcome.error.code)) throw outcome.error
    this.changed()
    const after = await this.contents()
    if (outcome.error)
      this.world.expectSame(after, before, `a refused write (${outcome.error.message}) changed something`)
    else this.world.model.noteWrite(before, after)
    return outcome.result
  }

  /**
   * Connects, flushes and disconnects. `onAppend` runs each time that the server has stored a message, before the
   * device hears so; if it gives `'cut'`, the device never does. Gives whether the flush came through.
   */
  async sync(onAppend?) {
    const { world, channel, restored } = this
    let cut
    const wasCut = new Promise((resolve) => (cut = resolve))
    const transport = {
      ...nodeTransport,
      async open(...args) {
        const log = await nodeTransport.open(...args)
        let isCut = false
        async function append(bytes) {
          if (isCut) throw unreachable('the line is cut')
          const sequence = await log.append(bytes)
          isCut = (await onAppend?.()) === 'cut'
          if (!isCut) return sequence
          cut(false)
          // It ends when the link has been stopped, so that it does not try again by itself.
          await stopped
          throw unreachable('the line is cut')
        }
        return { ...log, append }
      },
    }
    let stop
    const stopped = new Promise((resolve) => (stop = resolve))
    const leaving = new AbortController()
    const options = { ...world.place(channel), restored, signal: leaving.signal }
    const started = world.isShared
      ? shareWorkspace(this.db, { ...options, workspace: 'main', name: this.name }, transport)
      : syncDatabase(this.db, { ...options, passphrase: PASSPHRASE, kdf: KDF }, transport)
    const flushed = started.then(async (link) => {
      this.link = link
      await link.flush()
      return true
    })
    try {
      const isDone = await Promise.race([flushed, wasCut])
      if (isDone) this.joined.add(channel)
      return isDone
    } catch (error) {
      if (error.code === 'VERSION_TOO_NEW' && this.app.version < world.newestApp.version) return false
      throw error
    } finally {
      leaving.abort()
      await Promise.allSettled([this.link?.stop(), flushed])
      stop()
      this.changed()
    }
  }
}
