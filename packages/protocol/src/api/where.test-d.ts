/** Checked by the compiler, and never run. */
import type { SearchQuery } from './search.ts'
import type { Where } from './where.ts'

interface Invoice {
  amount: number
  status: 'open' | 'paid'
  customer: string
  issued: Date
  tags: string[]
  address?: { city: string; geo: { lat: number } }
  lines: { sku: string }[]
  extra: Record<string, number>
  parent?: Invoice
}

type InvoiceWhere = Where<Invoice, { invoices: Invoice; payments: { amount: number } }>

export const accepted: InvoiceWhere[] = [
  { amount: { $gt: 1, $or: [{ $lt: 5 }, 40] }, status: { $in: ['open'], $contains: 'pe' } },
  { 'address.geo.lat': 3, address: { city: 'Oslo' }, 'lines.sku': { $startsWith: 'a' }, 'parent.amount': 1 },
  { tags: 'rush', 'extra.anything': { $gt: 1 }, issued: { $gte: '2025-01-01', $lt: { $year: 2026 } } },
  { $or: [{ customer: null }, { $not: { amount: 1 } }], $id: 'x', __created: new Date() },
  { payments: { amount: { $gt: 0 }, $alias: '$payment', $relation: { hops: { max: 2 } } } },
]

export const refused: InvoiceWhere[] = [
  // @ts-expect-error a misspelt field
  { amout: 1 },
  // @ts-expect-error a misspelt path
  { 'address.cty': 'Oslo' },
  // @ts-expect-error a misspelt field under logic
  { $or: [{ amount: 1, amout: 2 }] },
  // @ts-expect-error a misspelt field of a related record
  { payments: { amout: 1 } },
  // @ts-expect-error a misspelt operator
  { amount: { $gt: 1, $gtt: 1 } },
  // @ts-expect-error text for a number
  { amount: { $gt: '1' } },
  // @ts-expect-error a number for text
  { customer: { $gt: 3 } },
  // @ts-expect-error an operator on text
  { amount: { $contains: '1' } },
  // @ts-expect-error a value outside the union
  { status: 'void' },
]

// @ts-expect-error a misspelt sort key
export const misordered: SearchQuery<Invoice> = { orderBy: { amout: 'asc' } }

export const untyped: SearchQuery = { where: { anything: { at: { $gt: 1 } } }, orderBy: { whatever: 'asc' } }
