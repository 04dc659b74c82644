/** Whole records go to the client as the text that was stored, so the worker neither parses nor writes their JSON. */
import { type Extra, Prepacked, partEncoded, type Steps } from '@coffer/protocol'
import type { Budget } from '@coffer/query'
import type { ReadContext } from '../calls/context.ts'
import type { Row, TableRef } from '../store/row.ts'
import { isoTime } from './iso-time.ts'

const SLICE = 2048

/** Not where a field is hidden, changed or audited on its way out, nor for a token, whose answers are counted. */
export const passesUnread = ({ access }: ReadContext, tables: readonly TableRef[]) =>
  access.tokenId === undefined && !tables.some(({ name }) => access.guards(name))

/** What `pack` would make of `toRecord`. */
export async function packRecord({ view }: ReadContext, row: Row): Promise<Prepacked> {
  const [text] = await view.openTexts([row])
  const extras: Extra[] = []
  return new Prepacked(recordJson(row, text!, extras), extras)
}

/** The same for `{ data, total }`. */
export async function packPage(context: ReadContext, rows: readonly Row[], total: number, budget: Budget) {
  const extras: Extra[] = []
  let json = '{"data":['
  for (let start = 0; start < rows.length; start += SLICE) {
    if (start > 0 && budget.spend(SLICE)) await context.pause()
    const texts = await context.view.openTexts(rows.slice(start, start + SLICE))
    for (let i = start; i < start + texts.length; i++)
      json += (i > 0 ? ',' : '') + recordJson(rows[i]!, texts[i - start]!, extras, i)
  }
  return new Prepacked(`${json}],"total":${total}}`, extras)
}

let label = { name: '', json: '""' }

function recordJson(row: Row, text: string, extras: Extra[], index?: number): string {
  const { json, extras: own } = partEncoded(text)
  for (const [steps, value] of own) extras.push([[...placeOf(index), ...steps], value])
  if (label.name !== row.table.name) label = { name: row.table.name, json: JSON.stringify(row.table.name) }
  const created = isoTime(row.created)
  const updated = row.updated === row.created ? created : isoTime(row.updated)
  let record = `{"__id":${JSON.stringify(row.id)},"__label":${label.json},"__version":${row.version},"__created":"${created}","__updated":"${updated}"`
  if (json.length > 2) record += `,${json.slice(1, -1)}`
  if (row.ownerId !== undefined) record += `,"__ownerId":${JSON.stringify(row.ownerId)}`
  if (row.externalId !== undefined) record += `,"__externalId":${JSON.stringify(row.externalId)}`
  if (row.externalSource !== undefined) record += `,"__externalSource":${JSON.stringify(row.externalSource)}`
  return `${record}}`
}

const placeOf = (index: number | undefined): Steps => (index === undefined ? [] : ['data', index])
