import { describeType, invalid, locateError, type Value } from '@coffer/protocol'
import type { ArrayFunction } from '../functions/definition.ts'
import { ARRAY_FUNCTIONS, checkArity, definitionIn, SCALAR_FUNCTIONS } from '../functions/library.ts'
import type { Expression } from '../plan/expression.ts'
import { weigh } from './budget.ts'
import { compileExpression } from './compile-expression.ts'
import type { Site } from './program.ts'
import type { Evaluate } from './stream.ts'

export function compileCall(name: string, args: readonly Expression[], site: Site): Evaluate {
  if (Object.hasOwn(ARRAY_FUNCTIONS, name)) return compileArrayCall(name, ARRAY_FUNCTIONS[name]!, args, site)
  const { arity, takesNull, grows, namesItself, run, withSecond } = definitionIn(SCALAR_FUNCTIONS, name)
  checkArity(name, arity, args.length)
  const operands = args.map((arg) => compileExpression(arg, site))
  const [first, second] = operands
  const { budget } = site.program
  const prepared = args[1]?.kind === 'literal' && args[1].value !== null ? withSecond?.(args[1].value) : undefined
  const locate = (error: unknown) => (namesItself ? error : locateError(error, name))
  const runFew: typeof run = prepared ?? run

  if (first && operands.length <= 2 && !grows)
    return (frame) => {
      const a = first(frame)
      const b = second?.(frame)
      if ((a === null || b === null) && !takesNull) return null
      try {
        return b === undefined ? runFew(a) : runFew(a, b)
      } catch (error) {
        throw locate(error)
      }
    }
  return (frame) => {
    const values = operands.map((operand) => operand(frame))
    if (values.includes(null) && !takesNull) return null
    let result: Value
    try {
      result = run(...values)
    } catch (error) {
      throw locate(error)
    }
    if (grows) budget.make(weigh(result))
    return result
  }
}

function compileArrayCall(name: string, { run }: ArrayFunction, args: readonly Expression[], site: Site): Evaluate {
  const lambda = args[0]?.kind === 'lambda' ? args[0] : undefined
  const operands = args.slice(lambda ? 1 : 0).map((arg) => compileExpression(arg, site))
  if (operands.length !== (lambda?.parameters.length ?? 1))
    throw invalid(`${name} takes one array, or a lambda and an array for each of its parameters`)
  const { budget } = site.program
  const slot = site.program.allocate(operands.length)
  const names = new Map(site.names)
  for (const [i, parameter] of lambda?.parameters.entries() ?? [])
    names.set(parameter, { slot: slot + i, isParameter: true })
  const body = lambda && compileExpression(lambda.body, { ...site, names })

  return (frame) => {
    const values = operands.map((operand) => operand(frame))
    if (values.includes(null)) return null
    const arrays = values.map((value) => {
      if (!Array.isArray(value)) throw invalid(`${name} needs an array, not ${describeType(value)}`)
      return value
    })
    const elements = arrays[0]!
    if (arrays.some(({ length }) => length !== elements.length)) throw invalid(`${name} needs arrays of one length`)
    budget.spend(elements.length >> 4)
    if (!body) return run(elements, elements)
    let bytes = 0
    const results = elements.map((_, index): Value => {
      for (let i = 0; i < arrays.length; i++) frame[slot + i] = arrays[i]![index]
      const result = body(frame)
      bytes += weigh(result)
      budget.fit(bytes)
      budget.spend()
      return result
    })
    return run(elements, results)
  }
}
