/** `pack` and `unpack` for long lists, done a slice at a time so that the page stays responsive. */
import {
  CofferError,
  type Extra,
  isFields,
  joinJson,
  type Packed,
  pack,
  type Steps,
  toCofferError,
  unpack,
  uuidV7,
} from '@coffer/protocol'
import { nextTask } from './next-task.ts'

const SLICE_ROWS = 4000
const SLICE_CHARS = 1_000_000

/** Gives a promise only for a long list: an argument, or an argument's `data`. */
export function packArguments(args: unknown[]): Packed | Promise<Packed> {
  for (const [i, arg] of args.entries()) {
    const list = isFields(arg) ? arg.data : arg
    if (!Array.isArray(list) || list.length <= SLICE_ROWS) continue
    const gap = uuidV7()
    const shell = packNamingFields(args.with(i, list === arg ? gap : { ...(arg as object), data: gap }))
    return fillGap(shell, gap, list === arg ? [i] : [i, 'data'], list.slice())
  }
  return packNamingFields(args)
}

/** `pack` names a bad value by its path in the argument list, and the app knows it by its path in the record. */
function packNamingFields(args: unknown[]): Packed {
  try {
    return pack(args)
  } catch (error) {
    const { code, message, details, status } = toCofferError(error)
    const [lead] = message.match(/^\[\d+\](\.data(?=[.[]))?(\.|(?=\[))/) ?? ['']
    const path = typeof details.path === 'string' ? details.path.slice(lead.length) : undefined
    throw new CofferError(code, message.slice(lead.length), { ...details, path }, status)
  }
}

async function fillGap(shell: Packed, gap: string, steps: Steps, list: unknown[]): Promise<Packed> {
  const extras: Extra[] = shell.extras
  let elements = ''
  for (let start = 0; start < list.length; start += SLICE_ROWS) {
    const slice = packSlice(list, start)
    elements += (start ? ',' : '') + slice.text.slice(1, -1)
    for (const [[index, ...rest], value] of slice.extras)
      extras.push([[...steps, start + (index as number), ...rest], value])
    await nextTask()
  }
  const [before, after] = shell.text.split(`"${gap}"`)
  return { text: `${before}[${elements}]${after}`, extras }
}

function packSlice(list: unknown[], start: number): Packed {
  try {
    return pack(list.slice(start, start + SLICE_ROWS))
  } catch {
    // Fails in the same way, but names the row by its place in the whole list.
    return pack(list)
  }
}

const PAGE_START = '{"data":['

/** Gives a promise only for a long page of rows. */
export function unpackResult(packed: Packed): unknown {
  const { text } = packed
  return text.length > SLICE_CHARS && text.startsWith(`${PAGE_START}{"`) ? unpackPage(packed) : unpack(packed)
}

/**
 * Cuts where another row seems to start. A cut inside a row, or past the end of the list, leaves a slice that is not
 * JSON, so parsing it is the test of the cut.
 */
async function unpackPage({ text, extras }: Packed): Promise<unknown> {
  let start = PAGE_START.length
  const rowStart = `},${text.slice(start, text.indexOf('":', start) + 2)}`
  const slices: unknown[][] = []
  for (let reach = SLICE_CHARS; ; ) {
    await nextTask()
    const cut = text.indexOf(rowStart, start + reach) + 1
    if (cut === 0) break
    try {
      slices.push(JSON.parse(`[${text.slice(start, cut)}]`))
      start = cut + 1
      reach = SLICE_CHARS
    } catch {
      reach *= 1.5
    }
  }
  const page = JSON.parse(PAGE_START + text.slice(start))
  page.data = ([] as unknown[]).concat(...slices, page.data)
  return joinJson(page, extras)
}
