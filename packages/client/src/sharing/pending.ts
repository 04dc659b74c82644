/** The calls that wait for another thread or process, so that none is left hanging when it goes. */
export class Pending {
  readonly #rejects = new Set<(error: unknown) => void>()
  #ended: unknown

  get size(): number {
    return this.#rejects.size
  }

  track<T>(start: () => Promise<T>): Promise<T> {
    if (this.#ended) return Promise.reject(this.#ended)
    return new Promise<T>((resolve, reject) => {
      const answer = start()
      this.#rejects.add(reject)
      const settle = <V>(how: (value: V) => void) => {
        return (value: V) => {
          this.#rejects.delete(reject)
          how(value)
        }
      }
      answer.then(settle(resolve), settle(reject))
    })
  }

  /** Rejects those that wait now. */
  fail(error: unknown): void {
    for (const reject of this.#rejects) reject(error)
    this.#rejects.clear()
  }

  /** Rejects all later ones too. */
  end(error: unknown): void {
    this.#ended ??= error
    this.fail(error)
  }
}
