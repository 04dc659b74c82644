import { call, compare, field, literal, not } from '../../plan/build.ts'
import type { Coercion, Expression } from '../../plan/expression.ts'
import type { Node } from '../syntax-tree.ts'
import { bindCall, bindMatch } from './bind-call.ts'
import { bindSubquery } from './bind-query.ts'
import { fold } from './fold.ts'
import { isQualified, resolveName } from './resolve-name.ts'
import { readsStorePath, type Scope } from './scope.ts'

export function bindExpression(node: Node, scope: Scope): Expression {
  const { binder } = scope
  const bind = (inner: Node) => bindExpression(inner, scope)
  binder.count()
  switch (node.kind) {
    case 'literal':
      return literal(node.value)
    case 'parameter':
      return literal(binder.parameters.get(node)!)
    case 'quoted':
      return node.isDouble && !readsStorePath(scope)
        ? bind({ kind: 'name', parts: [node.text], at: node.at })
        : literal(node.text)
    case 'name':
      return node.hasElements ? call('toElements', resolveName(node, scope)) : resolveName(node, scope)
    case 'call':
      return bindCall(node, scope)
    case 'and':
    case 'or':
      return { kind: node.kind, operands: node.operands.map(bind) }
    case 'not':
      return not(
        node.operand.kind === 'in'
          ? bindMembership(node.operand.operand, node.operand.list, scope, true)
          : bind(node.operand),
      )
    case 'compare': {
      const left = bindField(node.left, scope)
      const right = left.kind === 'literal' ? bind(node.right) : bindValue(node.right, scope)
      const constant = right.kind === 'literal' ? node.right : node.left
      const values = [right, left].flatMap((side) => (side.kind === 'literal' ? [side.value] : []))
      return compare(left, node.operator, right, coercionFor(values, [constant], scope))
    }
    case 'test': {
      const operands = [bindField(node.left, scope), ...(node.right ? [bindValue(node.right, scope)] : [])]
      return node.name === 'match' ? bindMatch(operands, node.at, scope) : fold(node.name, operands)
    }
    case 'in':
      return bindMembership(node.operand, node.list, scope)
    case 'tuple':
      return fold('array', node.members.map(bind))
    case 'lambda': {
      const names = node.parameters.map(() => binder.freshName())
      const lambdaParameters = new Map(scope.lambdaParameters)
      for (const [i, parameter] of node.parameters.entries()) lambdaParameters.set(parameter, field(names[i]!))
      return { kind: 'lambda', parameters: names, body: bindExpression(node.body, { ...scope, lambdaParameters }) }
    }
    case 'interval':
      throw binder.error(node.at, 'an interval can only be added to a date or taken from one')
    case 'subquery':
      return bindSubquery(node.query, 'value', scope)
    case 'exists':
      return bindSubquery(node.query, 'exists', scope)
  }
}

/** Where a field is expected. In a store path, quoted text there names one. */
export const bindField = (node: Node, scope: Scope): Expression => bindExpression(asField(node, scope), scope)

export const asField = (node: Node, scope: Scope): Node =>
  node.kind === 'quoted' && readsStorePath(scope) ? { kind: 'name', parts: node.text.split('.'), at: node.at } : node

/** Where a value is expected. In a store path, a bare word there is text. */
export const bindValue = (node: Node, scope: Scope): Expression =>
  node.kind === 'name' && readsStorePath(scope) && !isQualified(node, scope)
    ? literal(node.parts.join('.'))
    : bindExpression(node, scope)

export const bindCondition = (node: Node | undefined, scope: Scope): Expression | undefined =>
  node && bindExpression(node, { ...scope, isPerRow: true, isCondition: true })

/** A constant that was written as text takes the type of the other side. A `?` has a type of its own, and keeps it. */
function coercionFor(constants: readonly unknown[], written: readonly Node[], scope: Scope): Coercion {
  if (readsStorePath(scope)) return 'text'
  const values = constants.filter((value) => value !== null)
  if (values.length === 0 || written.some((node) => node.kind === 'parameter' && !node.name)) return 'dates'
  return values.some((value) => typeof value === 'string') ? 'text' : 'booleans'
}

function bindMembership(operandNode: Node, listNode: Node, scope: Scope, isStandard = false): Expression {
  const operand = bindField(operandNode, scope)
  if (listNode.kind === 'subquery')
    return { kind: 'in', operand, list: bindSubquery(listNode.query, 'list', scope), coerce: 'dates' }
  const written = listNode.kind === 'tuple' ? listNode.members : [listNode]
  const members = written.map((member) => bindValue(member, scope))
  const [first] = members
  const isWholeList =
    listNode.kind !== 'tuple' ||
    (written.length === 1 &&
      written[0]!.kind === 'parameter' &&
      first?.kind === 'literal' &&
      Array.isArray(first.value))
  const list = isWholeList ? first! : fold('array', members)
  if (list.kind !== 'literal' || !Array.isArray(list.value)) return { kind: 'in', operand, list, coerce: 'dates' }
  const values = list.value.filter((value) => value !== null)
  const isMixed = new Set(values.map((value) => typeof value === 'string')).size > 1
  const coerce = coercionFor(
    isMixed ? [] : operand.kind === 'literal' ? [operand.value, ...values] : values,
    written,
    scope,
  )
  // As a value, IN passes over NULL, as ClickHouse's does. In a condition or under NOT it is standard SQL's.
  return { kind: 'in', operand, list: isStandard || scope.isCondition ? list : literal(values), coerce }
}
