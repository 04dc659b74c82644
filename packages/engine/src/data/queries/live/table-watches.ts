import { addTo, eachLeaf, type Path } from '@coffer/protocol'
import { valueAt } from '../../../storage/rows/index-entries.ts'
import { indexKeyOf, samePath } from '../../../storage/rows/index-keys.ts'
import type { Hint, IndexKey } from '../../../storage/rows/view.ts'
import type { Version } from './watch.ts'

interface Hinted {
  readonly hints: readonly Hint[]
}

/** The watches that are filed under one path. */
interface Filing<W> {
  readonly path: Path
  readonly byKey: Map<IndexKey, W[]>
  /** For rows with a number that is at least `min`, and one that is at most `max`. */
  readonly byRange: { readonly min: number; readonly max: number; readonly watch: W }[]
}

/** The watches of one table, filed by what they ask of a row, so that a changed row meets only those that it may concern. */
export class TableWatches<W extends Hinted> {
  readonly all = new Set<W>()
  /** Made again after any watch comes or goes. */
  #filed: { byPath: Map<string, Filing<W>>; unfiled: W[] } | undefined

  add(watch: W): void {
    this.all.add(watch)
    this.#filed = undefined
  }

  delete(watch: W): void {
    if (this.all.delete(watch)) this.#filed = undefined
  }

  /** Adds to `found` the watches whose conditions this row may meet. */
  collect({ row, data }: Version, found: Set<W>): void {
    this.#filed ??= this.#file()
    const { id, ownerId, externalId } = row
    const whole = { id, ownerId, externalId, indexed: data } as typeof row
    for (const { path, byKey, byRange } of this.#filed.byPath.values()) {
      let [lowest, highest] = [Infinity, -Infinity]
      eachLeaf(valueAt(whole, path), [], (leaf) => {
        const key = indexKeyOf(leaf)
        if (key === undefined) return
        for (const watch of byKey.get(key) ?? []) found.add(watch)
        if (typeof key === 'number' && key < lowest) lowest = key
        if (typeof key === 'number' && key > highest) highest = key
      })
      if (lowest <= highest)
        for (const { min, max, watch } of byRange) if (highest >= min && lowest <= max) found.add(watch)
    }
  }

  /** Those that any row may concern. */
  get unfiled(): readonly W[] {
    this.#filed ??= this.#file()
    return this.#filed.unfiled
  }

  #file() {
    const byPath = new Map<string, Filing<W>>()
    const unfiled: W[] = []
    const under = (path: Path) => {
      const name = JSON.stringify(path)
      if (!byPath.has(name)) byPath.set(name, { path, byKey: new Map(), byRange: [] })
      return byPath.get(name)!
    }
    for (const watch of this.all) {
      const hint = watch.hints.find(({ ranges }) => !ranges?.length) ?? watch.hints.find(hasNumberRanges)
      if (!hint) {
        unfiled.push(watch)
        continue
      }
      const { byKey, byRange } = under(hint.path)
      for (const key of hint.keys ?? []) addTo(byKey, key, watch)
      if (hint.ranges?.length) byRange.push({ ...endsOf(hint, watch.hints), watch })
    }
    return { byPath, unfiled }
  }
}

const hasNumberRanges = ({ ranges }: Hint) => ranges?.every(({ type }) => type === 'number') === true

/** The two ends of a range are hints of their own, since each may be met by another element of a list. */
function endsOf(hint: Hint, all: readonly Hint[]): { min: number; max: number } {
  const bounding = all.filter(
    (other) => other === hint || (samePath(other.path, hint.path) && !other.keys && hasNumberRanges(other)),
  )
  const lowest = ({ ranges }: Hint) => Math.min(...ranges!.map(({ min = -Infinity }) => min as number))
  const highest = ({ ranges }: Hint) => Math.max(...ranges!.map(({ max = Infinity }) => max as number))
  return { min: Math.max(...bounding.map(lowest)), max: Math.min(...bounding.map(highest)) }
}
