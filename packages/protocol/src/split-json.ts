import { CofferError, invalid } from './coffer-error.ts'
import { isFields } from './value.ts'

export type Steps = (string | number)[]

/** A value that JSON cannot carry, and the steps to where it stood. */
export type Extra = [steps: Steps, value: unknown]

export const formatSteps = (steps: Steps) =>
  steps.map((step, i) => (typeof step === 'number' ? `[${step}]` : i ? `.${step}` : step)).join('')

/**
 * Parts a value into plain JSON and the rest. Nothing is tagged inside the JSON, so no user object can be
 * mistaken for a tag, and `JSON.parse` needs no reviver. The input is not changed, and is copied only on the
 * way to an extra.
 */
export function splitJson(root: unknown, maxDepth: number): { json: unknown; extras: Extra[] } {
  if (isJson(root, maxDepth)) return { json: root, extras: [] }
  const extras: Extra[] = []
  const steps: Steps = []

  function visit(value: unknown): unknown {
    if (isJsonLeaf(value)) return value
    if (steps.length > maxDepth) throw tooDeep(root, steps, maxDepth)
    if (Array.isArray(value)) {
      let copy: unknown[] | undefined
      for (let i = 0; i < value.length; i++) {
        const element = value[i]
        if (isJsonLeaf(element)) continue
        steps.push(i)
        const plain = visit(element)
        steps.pop()
        if (plain === element) continue
        copy ??= value.slice()
        copy[i] = plain
      }
      return copy ?? value
    }
    if (isFields(value)) {
      let copy: Record<string, unknown> | undefined
      for (const name of Object.keys(value)) {
        const field = value[name]
        if (field === undefined || isJsonLeaf(field)) continue
        steps.push(name)
        const plain = visit(field)
        steps.pop()
        if (plain === field) continue
        copy ??= { ...value }
        copy[name] = plain
      }
      return copy ?? value
    }
    extras.push([steps.slice(), value])
    return null
  }

  return { json: visit(root), extras }
}

/** Puts extras back into freshly parsed JSON, in place. It follows own keys alone, so no step reaches a prototype. */
export function joinJson(json: unknown, extras: readonly Extra[]): unknown {
  for (const [steps, value] of extras) {
    if (steps.length === 0) return value
    let holder = json as Record<string | number, unknown>
    for (const [i, step] of steps.entries()) {
      if (typeof holder !== 'object' || holder === null || !Object.hasOwn(holder, step))
        throw new CofferError('CORRUPT', 'An encoded value points at a field that is not there')
      if (i === steps.length - 1) holder[step] = value
      else holder = holder[step] as typeof holder
    }
  }
  return json
}

/** Most values are, and this finds it out with no allocation. */
function isJson(value: unknown, depthLeft: number): boolean {
  if (isJsonLeaf(value)) return true
  if (depthLeft < 0) return false
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (!isJson(value[i], depthLeft - 1)) return false
    return true
  }
  if (!isFields(value)) return false
  for (const name in value) {
    const field = value[name]
    if (typeof field !== 'string' && field !== undefined && !isJson(field, depthLeft - 1)) return false
  }
  return true
}

const isJsonLeaf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value)

function tooDeep(root: unknown, steps: Steps, maxDepth: number): CofferError {
  const seen = new Set([root])
  let value = root
  for (const [i, step] of steps.entries()) {
    value = (value as Record<string | number, unknown>)[step]
    if (seen.has(value)) {
      const path = formatSteps(steps.slice(0, i + 1))
      return invalid(`${path} refers back to an object that holds it (a cycle)`, { path })
    }
    seen.add(value)
  }
  const path = formatSteps(steps.slice(0, 5))
  return new CofferError('LIMIT_EXCEEDED', `${path}… is nested too deeply`, { path, limit: maxDepth })
}
