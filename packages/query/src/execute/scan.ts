import type { Path } from '@coffer/protocol'
import type { Expression } from '../plan/expression.ts'
import type { Scan } from '../plan/query.ts'
import { referencesOf } from '../plan/references.ts'
import type { Block } from './block.ts'
import { compileCondition } from './compile-expression.ts'
import { bindingOf, type Site } from './program.ts'
import type { ScanNeeds, ScanReader, Stored } from './source.ts'
import { awaited, type Frame, type Stream } from './stream.ts'

const FIRST_CHUNK = 128
const CHUNK = 2048

export interface CompiledScan {
  readonly rows: Stream
  /** How many rows it gives, where that takes no test to know. */
  size(): number | undefined
  /** Opens the rows that reach the page, for the paths that nothing before it needed. */
  loadLate(page: Stream, block: Block): Stream
}

/** Tests what it can before opening a row, and opens none if every path is covered. */
export function compileScan(step: Scan, needs: ScanNeeds, site: Site): CompiledScan {
  const { program } = site
  const { frame, budget } = program
  const binding = bindingOf(site, step.as)
  const { slot } = binding
  let reader: ScanReader
  let untested = 0
  let opens = false
  let passesUnopened: (frame: Frame) => boolean
  let passesOpened: (frame: Frame) => boolean

  program.openings.push(async () => {
    reader = await program.source.scan(step, needs)
    binding.reader = reader
    const isCovered = (condition: Expression) =>
      referencesOf(condition).every(({ path }) => !path || reader.covers(path))
    const conditions = needs.conditions.filter((condition) => !reader.proven?.includes(condition))
    untested = conditions.length
    opens = !coversAll(needs.paths)
    passesUnopened = compileCondition(conditions.filter(isCovered), site)
    passesOpened = compileCondition(
      conditions.filter((condition) => !isCovered(condition)),
      site,
    )
  })

  const coversAll = (paths: readonly Path[]) => paths.every((path) => reader.covers(path))

  /** A plain function, since a loop runs much faster there than in a generator. */
  function seek(rows: readonly Stored[], from: number, to: number): number {
    for (let i = from; i < to; i++) {
      const row = rows[i]!
      frame[slot] = row.indexed
      frame[slot + 1] = row
      if (passesUnopened(frame)) return i
    }
    return to
  }

  function* unopened(): ReturnType<Stream> {
    const { rows } = reader
    for (let from = 0; from < rows.length; from += FIRST_CHUNK) {
      if (budget.spend(FIRST_CHUNK)) yield program.pause()
      const to = Math.min(from + FIRST_CHUNK, rows.length)
      for (let i = seek(rows, from, to); i < to; i = seek(rows, i + 1, to)) yield
    }
  }

  function* opened(): ReturnType<Stream> {
    const { rows } = reader
    let size = needs.pageSize < CHUNK ? FIRST_CHUNK : CHUNK
    for (let from = 0; from < rows.length; size = Math.min(size * 2, CHUNK)) {
      const chunk: Stored[] = []
      while (chunk.length < size && from < rows.length) {
        const to = Math.min(from + FIRST_CHUNK, rows.length)
        if (untested === 0) for (let i = from; i < to; i++) chunk.push(rows[i]!)
        else for (let i = seek(rows, from, to); i < to; i = seek(rows, i + 1, to)) chunk.push(rows[i]!)
        from = to
        if (budget.spend(FIRST_CHUNK)) yield program.pause()
      }
      const data = yield* awaited(reader.load(chunk, needs.paths))
      for (let i = 0; i < chunk.length; i++) {
        if (budget.spend()) yield program.pause()
        frame[slot] = data[i]
        frame[slot + 1] = chunk[i]
        if (passesOpened(frame)) yield
      }
    }
  }

  const loadLate = (page: Stream, block: Block): Stream =>
    function* () {
      if (coversAll(needs.latePaths)) return yield* page()
      let chunk: Frame[] = []
      function* flush() {
        const rows = chunk.map((saved): Stored => saved[1])
        const data = yield* awaited(reader.load(rows, needs.latePaths))
        for (const [i, saved] of chunk.entries()) saved[0] = data[i]
        // `page` must go on from the row that it stopped at, as it left it.
        const current = block.save()
        yield* block.replay(chunk)
        block.restore(current)
        chunk = []
      }
      for (const wait of page()) {
        if (wait) yield wait
        else if (chunk.push(block.save()) === CHUNK) yield* flush()
      }
      if (chunk.length > 0) yield* flush()
    }

  return {
    rows: () => (opens ? opened() : unopened()),
    size: () => (untested === 0 ? (reader.size ?? reader.rows.length) : undefined),
    loadLate,
  }
}
