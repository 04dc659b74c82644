import type { Path } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import type { Scan } from '../plan/query.ts'
import { referencesOf } from '../plan/references.ts'
import type { Block } from './block.ts'
import { compileCondition } from './compile-expression.ts'
import { bindingOf, type Program, type Site } from './program.ts'
import type { ScanNeeds, ScanReader, Stored } from './source.ts'
import { awaited, type Frame, type Stream } from './stream.ts'

const FIRST_CHUNK = 128
const CHUNK = 2048

type Test = (frame: Frame) => boolean

/** Tests what it can before opening a row, and opens none if every path is covered. */
export class CompiledScan {
  readonly #needs: ScanNeeds
  readonly #program: Program
  readonly #slot: number
  #reader!: ScanReader
  #untested = 0
  #opens = false
  #passesUnopened!: Test
  #passesOpened!: Test

  constructor(step: Scan, needs: ScanNeeds, site: Site) {
    const binding = bindingOf(site, step.as)
    this.#needs = needs
    this.#program = site.program
    this.#slot = binding.slot
    site.program.openings.push(async () => {
      const reader = await site.program.source.scan(step, needs)
      binding.reader = this.#reader = reader
      const isCovered = (condition: Expression) =>
        referencesOf(condition).every(({ path }) => !path || reader.covers(path))
      const conditions = needs.conditions.filter((condition) => !reader.proven?.includes(condition))
      this.#untested = conditions.length
      this.#opens = !this.#coversAll(needs.paths)
      this.#passesUnopened = compileCondition(conditions.filter(isCovered), site)
      this.#passesOpened = compileCondition(
        conditions.filter((condition) => !isCovered(condition)),
        site,
      )
    })
  }

  readonly rows: Stream = () => (this.#opens ? this.#opened() : this.#unopened())

  /** How many rows it gives, where that takes no test to know. */
  size(): number | undefined {
    return this.#untested === 0 ? (this.#reader.size ?? this.#reader.rows.length) : undefined
  }

  /** Opens the rows that reach the page, for the paths that nothing before it needed. */
  loadLate(page: Stream, block: Block): Stream {
    return () => (this.#coversAll(this.#needs.latePaths) ? page() : this.#openPage(page, block))
  }

  #coversAll(paths: readonly Path[]): boolean {
    return paths.every((path) => this.#reader.covers(path))
  }

  /** No generator, since a loop runs much faster outside one. */
  #seek(from: number, to: number): number {
    const { rows } = this.#reader
    const { frame } = this.#program
    const slot = this.#slot
    const passes = this.#passesUnopened
    for (let i = from; i < to; i++) {
      const row = rows[i]!
      frame[slot] = row.indexed
      frame[slot + 1] = row
      if (passes(frame)) return i
    }
    return to
  }

  *#unopened(): ReturnType<Stream> {
    const { rows } = this.#reader
    const program = this.#program
    for (let from = 0; from < rows.length; from += FIRST_CHUNK) {
      if (program.budget.spend(FIRST_CHUNK)) yield program.pause()
      const to = Math.min(from + FIRST_CHUNK, rows.length)
      for (let i = this.#seek(from, to); i < to; i = this.#seek(i + 1, to)) yield
    }
  }

  *#opened(): ReturnType<Stream> {
    const { rows } = this.#reader
    const program = this.#program
    const { frame, budget } = program
    const slot = this.#slot
    const passes = this.#passesOpened
    let size = this.#needs.pageSize < CHUNK ? FIRST_CHUNK : CHUNK
    for (let from = 0; from < rows.length; size = Math.min(size * 2, CHUNK)) {
      const chunk: Stored[] = []
      while (chunk.length < size && from < rows.length) {
        const to = Math.min(from + FIRST_CHUNK, rows.length)
        if (this.#untested === 0) for (let i = from; i < to; i++) chunk.push(rows[i]!)
        else for (let i = this.#seek(from, to); i < to; i = this.#seek(i + 1, to)) chunk.push(rows[i]!)
        from = to
        if (budget.spend(FIRST_CHUNK)) yield program.pause()
      }
      const data = yield* awaited(this.#reader.load(chunk, this.#needs.paths))
      for (let i = 0; i < chunk.length; i++) {
        if (budget.spend()) yield program.pause()
        frame[slot] = data[i]
        frame[slot + 1] = chunk[i]
        if (passes(frame)) yield
      }
    }
  }

  *#openPage(page: Stream, block: Block): ReturnType<Stream> {
    const chunk: Frame[] = []
    for (const wait of page()) {
      if (wait) yield wait
      else if (chunk.push(block.save()) === CHUNK) yield* this.#openSaved(chunk.splice(0), block)
    }
    if (chunk.length > 0) yield* this.#openSaved(chunk, block)
  }

  *#openSaved(chunk: Frame[], block: Block): ReturnType<Stream> {
    const rows = chunk.map((saved): Stored => saved[1])
    const data = yield* awaited(this.#reader.load(rows, this.#needs.latePaths))
    for (const [i, saved] of chunk.entries()) saved[0] = data[i]
    // The page must go on from the row that it stopped at, as it left it.
    const current = block.save()
    yield* block.replay(chunk)
    block.restore(current)
  }
}
