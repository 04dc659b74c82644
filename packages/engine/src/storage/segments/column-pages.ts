/**
 * The leaf of a block of records is the JSON of `StoredBlock`. It names a page for each column, which holds a code for
 * each row (see `Code`) and then the column's distinct values, as `encodeValue` writes a list. Writing a value once
 * would let the file's size tell how often values repeat, so the bytes that it saves are padded.
 */
import { addTo, decodeValue, encodeValue, type Fields, isFields, type Path, type Value } from '@coffer/protocol'
import { type Bytes, fromUtf8, utf8 } from '@coffer/vault'
import { pause } from '../pause.ts'
import type { Bodies } from '../rows/bodies.ts'
import { Cells, Code, type Column, type WantedColumn } from '../rows/cells.ts'
import { isSubscript } from '../rows/projection.ts'
import { slicesOf } from '../rows/slices.ts'
import { StoredRow } from '../rows/stored-row.ts'
import { mapTogether } from '../rows/unread-pages.ts'
import type { LeafFormat } from './leaves.ts'
import { type Decoder, type PageRef, type Pages, type PageWriter, textOf } from './pages.ts'

/** What counts as short. A list, bytes or a bigint is measured as it is encoded. */
const LONGEST = { text: 100, encoded: 64 }
/** Past these, an object is more likely a map with keys of its own than a shape that rows share. */
const NESTED = { depth: 3, fields: 32 }
const MOST_COLUMNS = 256
export const BLOCK_ROWS = 2048

interface StoredBlock {
  /** The rows' `order`s, as the first and the length of each unbroken run. */
  runs: number[]
  /** By the JSON of their paths. A number is the code that all rows have. */
  columns: Record<string, PageRef | number>
  /** The slots of rows that are in no column: they had fields beyond `MOST_COLUMNS`, or did not open. */
  untold: number[]
  padding: number
}

export interface BlockPage {
  readonly stored: StoredBlock
  readonly size: number
  orderAt(slot: number): number
}

export const BLOCK_PAGE: Decoder<BlockPage> = {
  weight: 30,
  decode(bytes) {
    const stored: StoredBlock = JSON.parse(textOf(bytes))
    const { runs } = stored
    if (runs.length === 2) return { stored, size: runs[1]!, orderAt: (slot) => runs[0]! + slot }
    const orders: number[] = []
    for (let i = 0; i < runs.length; i += 2) for (let n = 0; n < runs[i + 1]!; n++) orders.push(runs[i]! + n)
    return { stored, size: orders.length, orderAt: (slot) => orders[slot]! }
  },
}

const COLUMN_PAGE: Decoder<Omit<Column, 'path'>> = {
  weight: 3,
  decode(bytes) {
    const [count, width] = new Uint16Array(bytes.buffer, 0, 2) as unknown as [number, number]
    const end = 4 + count * width
    const codes = new (width === 1 ? Uint8Array : Uint16Array)(bytes.buffer.slice(4, end))
    return { codes, values: decodeValue(fromUtf8(bytes.subarray(end))) as Value[] }
  },
}

export function cellsOf(pages: Pages, { stored: block }: BlockPage, paths: readonly Path[]): Cells {
  const wanted = new Map<string, { path: Path; isWhole: boolean }>()
  for (const whole of paths) {
    const subscript = whole.findIndex(isSubscript)
    for (let length = 1, end = subscript < 0 ? whole.length : subscript; length <= end; length++) {
      const path = whole.slice(0, length)
      const name = JSON.stringify(path)
      if (name in block.columns) wanted.set(name, { path, isWhole: length === end || !!wanted.get(name)?.isWhole })
    }
  }
  return new Cells(
    mapTogether([...wanted], ([name, about]): WantedColumn => {
      const stored = block.columns[name]!
      return {
        ...about,
        ...(typeof stored === 'number' ? { codes: stored, values: [] } : pages.get(stored, COLUMN_PAGE)),
      }
    }),
  )
}

class ColumnWriter {
  readonly path: Path
  readonly children = new Map<string, ColumnWriter>()
  /** What writing each value once has saved. */
  saved = 0
  readonly #codes: Uint16Array
  readonly #values: Value[] = []
  readonly #lengths: number[] = []
  /** A value that a Map would not find again goes by its encoding, in a map of its own. */
  readonly #plain = new Map<Value, number>()
  readonly #encoded = new Map<Value, number>()

  constructor(path: Path, rows: number) {
    this.path = path
    this.#codes = new Uint16Array(rows)
  }

  mark(slot: number, code: number): void {
    this.#codes[slot] = code
  }

  set(slot: number, value: Value): void {
    const isPlain = value === null || typeof value !== 'object'
    const key = isPlain ? value : isShort(value) ? encodeValue(value) : undefined
    if (key === undefined || (typeof key === 'string' && key.length > (isPlain ? LONGEST.text : LONGEST.encoded))) {
      this.mark(slot, Code.long)
      return
    }
    const known = isPlain ? this.#plain : this.#encoded
    let place = known.get(key)
    if (place === undefined) {
      place = this.#values.push(value) - 1
      known.set(key, place)
    } else {
      this.#lengths[place] ??= encodedBytes(value) + 1
      this.saved += this.#lengths[place]!
    }
    this.mark(slot, Code.firstValue + place)
  }

  /** The code that all rows have, or else the page. */
  finish(): number | Bytes {
    const codes = this.#codes
    if (this.#values.length === 0 && codes.every((code) => code === codes[0])) return codes[0]!
    const isNarrow = Code.firstValue + this.#values.length <= 256
    const text = utf8(encodeValue(this.#values))
    const end = 4 + codes.length * (isNarrow ? 1 : 2)
    const bytes = new Uint8Array(end + text.length)
    new Uint16Array(bytes.buffer, 0, 2).set([codes.length, isNarrow ? 1 : 2])
    ;new (isNarrow ? Uint8Array : Uint16Array)(bytes.buffer, 4, codes.length).set(codes)
    bytes.set(text, end)
    if (isNarrow && codes.filter((code) => code >= Code.firstValue).length > 256 - Code.firstValue)
      this.saved += codes.length
    return bytes
  }
}

const PLAIN_TEXT = /^[ !#-[\]-~]*$/

function encodedBytes(value: Value): number {
  if (typeof value === 'number') return String(value).length
  return typeof value === 'string' && PLAIN_TEXT.test(value) ? value.length + 2 : utf8(encodeValue(value)).length
}

/** Rules out what is plainly long before it is encoded. */
function isShort(value: Value): boolean {
  if (value instanceof Uint8Array) return value.length <= LONGEST.encoded
  if (Array.isArray(value))
    return value.length <= LONGEST.encoded && value.every((one) => one === null || typeof one !== 'object')
  return !isFields(value) || Object.keys(value).length === 0
}

class BlockWriter {
  readonly untold = new Set<number>()
  readonly columns: ColumnWriter[] = []
  readonly #top: ColumnWriter
  readonly #rows: number

  constructor(rows: number) {
    this.#rows = rows
    this.#top = new ColumnWriter([], 0)
  }

  addData(slot: number, data: Fields, parent = this.#top): void {
    for (const name of Object.keys(data)) {
      const value = data[name]
      const column = value === undefined ? undefined : this.#child(parent, name, slot)
      if (!column) continue
      const fields = isFields(value) && column.path.length < NESTED.depth ? Object.keys(value).length : 0
      if (fields === 0 || fields > NESTED.fields) column.set(slot, value!)
      else {
        column.mark(slot, Code.nested)
        this.addData(slot, value as Fields, column)
      }
    }
  }

  /** Copies a column of an older block. `moves` has, for each of its rows that is here, its old slot and its new one. */
  addColumn({ path, codes, values }: Column, moves: readonly (readonly [number, number])[]): void {
    let column: ColumnWriter | undefined
    for (const [from, slot] of moves) {
      const code = typeof codes === 'number' ? codes : codes[from]!
      if (code === Code.absent) continue
      column ??= path.reduce<ColumnWriter | undefined>(
        (parent, name) => parent && this.#child(parent, name, slot),
        this.#top,
      )
      if (code < Code.firstValue) column?.mark(slot, code)
      else column?.set(slot, values[code - Code.firstValue]!)
    }
  }

  #child(parent: ColumnWriter, name: string, slot: number): ColumnWriter | undefined {
    let column = parent.children.get(name)
    if (column) return column
    if (this.columns.length === MOST_COLUMNS) return void this.untold.add(slot)
    column = new ColumnWriter([...parent.path, name], this.#rows)
    parent.children.set(name, column)
    this.columns.push(column)
    return column
  }
}

/** A record that is new to the columns, or one that an older block has. */
export type ColumnItem = StoredRow | { readonly order: number; readonly block: BlockPage; readonly slot: number }

export function columnFormat(from: Pages, writer: PageWriter, bodies: Bodies): LeafFormat<number, ColumnItem> {
  async function fill(items: readonly ColumnItem[]): Promise<BlockWriter> {
    const target = new BlockWriter(items.length)
    const moves = new Map<BlockPage, [number, number][]>()
    const slots = new Map<StoredRow, number>()
    for (const [slot, item] of items.entries()) {
      if (item instanceof StoredRow) slots.set(item, slot)
      else if (item.block.stored.untold.includes(item.slot)) target.untold.add(slot)
      else addTo(moves, item.block, [item.slot, slot])
    }
    for (const [block, own] of moves)
      for (const [name, stored] of Object.entries(block.stored.columns)) {
        const column =
          typeof stored === 'number' ? { codes: stored, values: [] } : await from.inPassing(stored, COLUMN_PAGE)
        target.addColumn({ path: JSON.parse(name), ...column }, own)
        await pause()
      }
    for (const slice of slicesOf(slots.keys(), { rows: 256 })) {
      for (const [i, data] of (await bodies.openInPassing(slice)).entries()) {
        if (data) target.addData(slots.get(slice[i]!)!, data)
        else target.untold.add(slots.get(slice[i]!)!)
      }
      await pause()
    }
    return target
  }

  async function writeBlock(block: StoredBlock) {
    writer.owed += block.padding
    const sizes = Object.values(block.columns).map((stored) => (typeof stored === 'number' ? 0 : stored[1]))
    return {
      page: await writer.add(JSON.stringify(block)),
      more: sizes.reduce((sum, size) => sum + size, block.padding),
    }
  }

  return {
    most: { rows: BLOCK_ROWS, bytes: 1 },
    keyOf: (item) => item.order,
    sizeOf: () => 0,
    async read({ page }) {
      const block = await from.inPassing(page, BLOCK_PAGE)
      return Array.from({ length: block.size }, (_, slot) => ({ order: block.orderAt(slot), block, slot }))
    },
    async write(items) {
      const { columns, untold } = await fill(items)
      const block: StoredBlock = { runs: runsOf(items), columns: {}, untold: [...untold], padding: 0 }
      for (const column of columns) {
        const finished = column.finish()
        block.columns[JSON.stringify(column.path)] =
          typeof finished === 'number' ? finished : await writer.add(finished)
        block.padding += column.saved
      }
      return writeBlock(block)
    },
    async carry(leaf) {
      if (from === writer.pages) return leaf
      const { stored: block } = await from.inPassing(leaf.page, BLOCK_PAGE)
      const columns: StoredBlock['columns'] = {}
      for (const [name, stored] of Object.entries(block.columns))
        columns[name] = typeof stored === 'number' ? stored : await writer.carry(from, stored)
      return writeBlock({ ...block, columns })
    },
  }
}

function runsOf(items: readonly ColumnItem[]): number[] {
  const runs: number[] = []
  for (const [i, { order }] of items.entries()) {
    if (order === (items[i - 1]?.order ?? -1) + 1) runs[runs.length - 1]!++
    else runs.push(order, 1)
  }
  return runs
}
