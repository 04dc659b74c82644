const MOST_IDS = 20_000

/** The ids that a table's latest commits changed. Versions are those of `View.changedAt`. */
export class ChangeLog {
  /** It has every change after this version. */
  #from: number
  readonly #commits: { version: number; ids: readonly string[] }[] = []
  #size = 0

  constructor(from: number) {
    this.#from = from
  }

  add(version: number, ids: readonly string[]): void {
    this.#commits.push({ version, ids })
    this.#size += ids.length
    if (this.#size <= MOST_IDS) return
    let dropped = 0
    for (; this.#size > MOST_IDS / 2; dropped++) this.#size -= this.#commits[dropped]!.ids.length
    this.#from = this.#commits.splice(0, dropped).at(-1)!.version
  }

  /** For a commit whose ids are not known. */
  restart(version: number): void {
    this.#from = version
    this.#commits.length = 0
    this.#size = 0
  }

  /** The rows that may differ between two versions, in either order. Nothing if the log does not reach so far. */
  between(a: number, b: number): string[] | undefined {
    if (a === b) return []
    const [older, newer] = [Math.min(a, b), Math.max(a, b)]
    if (older < this.#from) return undefined
    return this.#commits.flatMap(({ version, ids }) => (version > older && version <= newer ? ids : []))
  }
}
