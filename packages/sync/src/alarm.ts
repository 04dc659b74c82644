/** A sleep that can be cut short. A ring while nobody sleeps ends the next sleep at once. */
export class Alarm {
  #rung = false
  #wake: (() => void) | undefined

  readonly ring = () => {
    this.#rung = true
    this.#wake?.()
  }

  /** Whether it was rung. */
  async sleep(ms: number): Promise<boolean> {
    if (!this.#rung)
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, ms)
        this.#wake = () => {
          clearTimeout(timer)
          resolve()
        }
      })
    const rung = this.#rung
    this.#rung = false
    return rung
  }
}
