import type { Fields, Path } from '@coffer/protocol'
import type { Expression, Match, Needs } from '@coffer/query'
import type { ReadContext } from '../../../kernel/calls/context.ts'
import { Projection } from '../../../storage/rows/projection.ts'
import type { Row, TableRef } from '../../../storage/rows/row.ts'
import { slicesOf } from '../../../storage/rows/slices.ts'
import type { TableReader } from '../../../storage/rows/table-reader.ts'
import type { Hint } from '../../../storage/rows/view.ts'
import { deriveHints } from './derive-hints.ts'
import { textSearch } from './text-search.ts'

/** In a table of more than this, a join or a sort that kept whole bodies could hold far more than the cache may. */
const BYTES_KEPT_WHOLE = 16 * 2 ** 20

/** One collection as one caller may read it. Every query, in every language, reads records through this. */
export class GuardedTable {
  readonly ref: TableRef
  readonly #context: ReadContext
  readonly #isGuarded: boolean
  readonly #scores = new Map<Match, Map<string, number>>()

  /** Throws FORBIDDEN if the collection, or one of the paths, is not for the caller. */
  constructor(context: ReadContext, ref: TableRef, named: readonly Path[]) {
    const { access } = context
    access.require('read:records', ref.name)
    this.ref = ref
    this.#context = context
    this.#isGuarded = access.guards(ref.name)
    if (this.#isGuarded) for (const path of named) access.requireVisible(ref.name, path)
  }

  async search(matches: Needs['matches']): Promise<void> {
    const { view } = this.#context
    for (const match of matches) {
      const scores = await textSearch
        .one(this.#context.runtime)
        .search(this.#context, this.ref, match.field.path, match.text)
      this.#scores.set(match, scores)
      if (!this.#isGuarded) continue
      // Finding a record by a field that is not public is a read of that field, which loading audits.
      const found = await view.getAll(this.ref, [...scores.keys()])
      for (const rows of slicesOf(this.withinReach(found))) await this.load(rows, [match.field.path])
    }
  }

  score(match: Match, row: Row): number | undefined {
    return this.#scores.get(match)?.get(row.id)
  }

  /** How many live rows there are, within reach or not. */
  get size(): number {
    return this.#context.view.count(this.ref)
  }

  /** The caller reaches only the rows of one user. */
  get isNarrowed(): boolean {
    return this.#context.access.userId !== undefined
  }

  /** None if the collection never had a row. */
  reader(): TableReader | undefined {
    return this.#context.view.reader(this.ref)
  }

  /** Whether data at one of these paths may be hidden, changed or audited on its way to the caller. */
  guards(paths: readonly Path[]): boolean {
    return this.#isGuarded && this.#context.access.guards(this.ref.name, paths)
  }

  /** Whether an index on this path tells what the caller would see there. */
  mayIndex(path: Path): boolean {
    const { view, access } = this.#context
    // An index on `a` holds all of the path `a.b`, but not a field that has this name.
    const isWhole = path.length === 1 || view.covers(this.ref, [path.join('.')])
    return isWhole && !(this.#isGuarded && access.masks(this.ref.name, path))
  }

  hintsFor(conditions: readonly Expression[]): Hint[] {
    const { userId } = this.#context.access
    const hints = deriveHints(conditions, (match) => this.#scores.get(match)?.keys() ?? [])
    const usable = hints.filter(({ path }) => this.mayIndex(path))
    return userId === undefined ? usable : [...usable, { path: ['__ownerId'], keys: [userId] }]
  }

  withinReach(rows: readonly Row[]): readonly Row[] {
    return this.isNarrowed ? rows.filter((row) => this.#context.access.reaches(row)) : rows
  }

  /** The rows within reach that may meet the hints, all at once. */
  reachable(hints: readonly Hint[] = this.hintsFor([])): readonly Row[] {
    return this.withinReach(this.#context.view.lookup(this.ref, hints).rows)
  }

  async *tombstones(): AsyncGenerator<readonly Row[]> {
    for await (const rows of this.#context.view.slices(this.ref, { tombstones: true })) yield this.withinReach(rows)
  }

  /** Whether `row.indexed` may be read as it is. Guarded data must pass through `load`. */
  covers(path: Path): boolean {
    return !this.#isGuarded && !this.mustOpen([path])
  }

  mustOpen(paths: readonly Path[]): boolean {
    return paths.some((path) => path.length === 0 || !this.#context.view.covers(this.ref, path))
  }

  /** A row's data for these paths, if having it takes no waiting. */
  peek(row: Row, paths: readonly Path[]): Fields | undefined {
    if (paths.every((path) => this.covers(path))) return row.indexed
    return this.#isGuarded ? undefined : this.#context.view.peek(row)
  }

  async load(rows: readonly Row[], paths: readonly Path[]): Promise<readonly Fields[]> {
    const data = this.mustOpen(paths) ? await this.#open(rows, paths) : rows.map((row) => row.indexed)
    return this.#isGuarded ? this.#context.access.reveal(this.ref.name, rows, data, paths) : data
  }

  async #open(rows: readonly Row[], paths: readonly Path[]): Promise<Fields[]> {
    const data = await this.#context.view.open(rows)
    const most = BYTES_KEPT_WHOLE / this.size
    if (rows.every((row) => row.size <= most) || paths.some((path) => path.length === 0)) return data
    const projection = new Projection(paths)
    return data.map((fields) => projection.apply(fields))
  }
}
