/** The steps whose rows depend on the current row. */
import { describeType, invalid, type Value } from '@coffer/protocol'
import type { Related, Unnest } from '../plan/query.ts'
import { compileExpression } from './compile-expression.ts'
import { bindingOf, type Site, withSubqueries } from './program.ts'
import type { LinkReader, Needs } from './source.ts'
import { awaited, oneRow, type Stream } from './stream.ts'

export function unnest({ array }: Unnest, slot: number, site: Site): Stream {
  const { program } = site
  const read = compileExpression(array, site)
  const once = withSubqueries(oneRow, site)
  return function* () {
    for (const wait of once()) if (wait) yield wait
    const elements: Value = read(program.frame) ?? []
    if (!Array.isArray(elements)) throw invalid(`ARRAY JOIN needs an array, not ${describeType(elements)}`)
    for (const element of elements) {
      if (program.budget.spend()) yield program.pause()
      program.frame[slot] = element
      yield
    }
  }
}

export function follow(step: Related, needs: Needs, site: Site, before: Site): Stream {
  const { program } = site
  const { frame } = program
  const from = bindingOf(before, step.from).slot + 1
  const binding = bindingOf(site, step.as)
  let reader: LinkReader
  program.openings.push(async () => {
    reader = await program.source.follow(step, needs)
    binding.reader = reader
  })
  return function* () {
    if (!frame[from]) return
    const found = reader.neighbours(frame[from])
    const { rows, data } = found instanceof Promise ? yield* awaited(found) : found
    if (program.budget.spend(16 + rows.length)) yield program.pause()
    for (let i = 0; i < rows.length; i++) {
      frame[binding.slot] = data[i]
      frame[binding.slot + 1] = rows[i]
      yield
    }
  }
}
