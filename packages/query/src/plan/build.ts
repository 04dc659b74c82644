/** Short ways to write the commonest parts of a plan. */
import type { Path, Value } from '@coffer/protocol'
import type { Coercion, Expression, Field, MetaName, Operator } from './expression.ts'
import type { Scan } from './query.ts'

export const literal = (value: Value): Expression => ({ kind: 'literal', value })

export const field = (of: string, path: Path = []): Field => ({ kind: 'field', of, path })

export const meta = (of: string, name: MetaName): Expression => ({ kind: 'meta', of, name })

export const call = (name: string, ...args: Expression[]): Expression => ({ kind: 'call', name, args })

export const not = (operand: Expression): Expression => ({ kind: 'not', operand })

export const and = (operands: readonly Expression[]): Expression =>
  operands.length === 1 ? operands[0]! : { kind: 'and', operands }

export const or = (operands: readonly Expression[]): Expression =>
  operands.length === 1 ? operands[0]! : { kind: 'or', operands }

export const compare = (left: Expression, operator: Operator, right: Expression, coerce?: Coercion): Expression => ({
  kind: 'compare',
  operator,
  left,
  right,
  coerce,
})

export const among = (operand: Expression, values: Value[], coerce?: Coercion): Expression => ({
  kind: 'in',
  operand,
  list: literal(values),
  coerce,
})

export const some = (of: Field, test: (element: Expression) => Expression): Expression => ({
  kind: 'some',
  field: of,
  as: '#element',
  test: test(field('#element')),
})

export const scanRecords = (as: string, collections?: readonly string[]): Scan => ({
  kind: 'scan',
  as,
  table: { kind: 'records', collections },
})

/** The fields that a record shows its metadata as. */
export const META_FIELDS: ReadonlyMap<string, MetaName> = new Map([
  ['__id', 'id'],
  ['__label', 'collection'],
  ['__version', 'version'],
  ['__created', 'created'],
  ['__updated', 'updated'],
  ['__ownerId', 'ownerId'],
  ['__externalId', 'externalId'],
  ['__externalSource', 'externalSource'],
])

/** A record's field, or the metadata that a name such as `__id` stands for. */
export function recordField(of: string, path: Path): Expression {
  const name = path.length === 1 ? META_FIELDS.get(path[0]!) : undefined
  return name ? meta(of, name) : field(of, path)
}
