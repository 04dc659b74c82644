import { eachLeaf, type Fields, toHex } from '@coffer/protocol'
import { recordTable } from '../../data/collections/definition.ts'
import { pathsNamed } from '../../kernel/access/field-paths.ts'
import type { ReadContext } from '../../kernel/calls/context.ts'
import type { Row } from '../../storage/rows/row.ts'
import { slicesOf } from '../../storage/rows/slices.ts'
import type { View } from '../../storage/rows/view.ts'
import type { IndexDefinition } from './index-definition.ts'
import { vectorTable } from './vector-rows.ts'

export const recordsOf = (index: Pick<IndexDefinition, 'workspace' | 'label'>) =>
  recordTable(index.workspace, index.label)

/** What a managed index embeds for a record: the property's text, or its texts line by line. `''` if it has none. */
export function textOf(data: Fields, propertyName: string): string {
  const texts: string[] = []
  for (const path of pathsNamed(propertyName))
    eachLeaf(data, path, (leaf) => {
      if (typeof leaf === 'string' && leaf.trim() !== '') texts.push(leaf)
    })
  return texts.join('\n')
}

export interface RecordText {
  readonly record: Row
  readonly text: string
}

/** Leaves out the records that are gone or have no text. */
export async function readTexts(view: View, index: IndexDefinition, ids: readonly string[]): Promise<RecordText[]> {
  const records = await view.getAll(recordsOf(index), ids)
  const bodies = await view.open(records)
  return records
    .map((record, i) => ({ record, text: textOf(bodies[i]!, index.propertyName) }))
    .filter(({ text }) => text)
}

export async function digestOf(text: string): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)), 0, 16))
}

/** Those of the records that have text and no vector. A vector goes when its text changes, so this is all there is to do. */
export async function unembedded(
  context: ReadContext,
  index: IndexDefinition,
  records: readonly Row[],
): Promise<Row[]> {
  const { view } = context
  const vectors = vectorTable(index)
  const embedded = await view.mapWhenRead(records, ({ id }) => view.get(vectors, id))
  const bare = records.filter((_, i) => !embedded[i])
  const found: Row[] = []
  for (const batch of slicesOf(bare)) {
    for (const [i, data] of (await view.open(batch)).entries())
      if (textOf(data, index.propertyName)) found.push(batch[i]!)
    await context.pause()
  }
  return found
}
