/**
 * A view answers at once, and WebCrypto cannot. So a page that is not in memory is unsealed in JavaScript, which is
 * some twenty times slower. Code that can wait avoids that with `whenRead`: its look-up is stopped at the first such
 * page, and run again once WebCrypto has opened it.
 */

/** Enough for a directory, a page of an index, and the same again for the rows, twice over. */
const MOST_ROUNDS = 12
/** Rows that may each lie in a page of their own. So many pages fit the smallest cache. */
const SCATTERED_AT_ONCE = 48

/** Thrown, inside `whenRead`, in place of a page. Not an Error, whose stack would cost more than the page. */
export class UnreadPages {
  readonly reading: readonly Promise<unknown>[]

  constructor(reading: readonly Promise<unknown>[]) {
    this.reading = reading
  }
}

let isWaiting = false

export const canWait = () => isWaiting

/** `look` must change nothing until it has all that it needs, since it may run several times. */
export const whenRead = async <T>(look: () => T): Promise<T> => nowOrWhenRead(look)

/** The same, with no promise if every page is in memory. */
export function nowOrWhenRead<T>(look: () => T, roundsLeft = MOST_ROUNDS): T | Promise<T> {
  isWaiting = roundsLeft > 0
  try {
    return look()
  } catch (thrown) {
    if (!(thrown instanceof UnreadPages)) throw thrown
    return Promise.all(thrown.reading).then(() => nowOrWhenRead(look, roundsLeft - 1))
  } finally {
    isWaiting = false
  }
}

/** The first thing that `look` finds, where only one item can give any. Otherwise as `mapTogether`. */
export function findTogether<T, U>(items: Iterable<T>, look: (item: T) => U | undefined): U | undefined {
  const reading: Promise<unknown>[] = []
  for (const item of items) {
    try {
      const found = look(item)
      if (found) return found
    } catch (thrown) {
      if (!(thrown instanceof UnreadPages)) throw thrown
      reading.push(...thrown.reading)
    }
  }
  if (reading.length > 0) throw new UnreadPages(reading)
}

/** As `map`, but inside `whenRead` the pages that all of the items lack are read side by side. */
export function mapTogether<T, U>(items: readonly T[], look: (item: T) => U): U[] {
  const reading: Promise<unknown>[] = []
  const found = items.map((item) => {
    try {
      return look(item)
    } catch (thrown) {
      if (!(thrown instanceof UnreadPages)) throw thrown
      reading.push(...thrown.reading)
      return undefined
    }
  })
  if (reading.length > 0) throw new UnreadPages(reading)
  return found as U[]
}

/** `mapTogether` inside `whenRead`, for a list of any length. */
export async function mapWhenRead<T, U>(items: readonly T[], look: (item: T) => U): Promise<U[]> {
  const found: U[] = []
  for (let start = 0; start < items.length; start += SCATTERED_AT_ONCE)
    found.push(...(await whenRead(() => mapTogether(items.slice(start, start + SCATTERED_AT_ONCE), look))))
  return found
}
