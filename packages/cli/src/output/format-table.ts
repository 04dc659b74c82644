import { toPlainJson } from '@coffer/protocol/plain-json'

const MAX_PADDING = 80
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu

/** Stored text must not move the cursor or recolour the terminal, so control characters are spelt out. */
export const printable = (text: string) =>
  text.replace(/\p{Cc}/gu, (char) =>
    char === '\n' ? '\\n' : char === '\t' ? '\\t' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  )

const widthOf = (text: string) => [...text.replace(/\p{M}/gu, '').replace(WIDE, '  ')].length

function toCell(value: unknown): string {
  if (value === undefined) return ''
  if (typeof value === 'string') return printable(value)
  const json = toPlainJson(value)
  return printable(json.startsWith('"') ? JSON.parse(json) : json)
}

/** Aligned columns, with numbers to the right. No value is ever cut short. */
export function formatTable(rows: readonly (readonly unknown[])[], header?: readonly string[]): string {
  const lines = [...(header ? [header] : []), ...rows].map((row) => row.map(toCell))
  const columns = (lines[0] ?? []).map((_, column) => ({
    width: Math.min(
      MAX_PADDING,
      lines.reduce((widest, line) => Math.max(widest, widthOf(line[column]!)), 0),
    ),
    right: header !== undefined && rows.every((row) => ['number', 'bigint'].includes(typeof (row[column] ?? 0))),
  }))
  if (header)
    lines.splice(
      1,
      0,
      columns.map(({ width }) => '-'.repeat(width)),
    )
  const align = (cell: string, column: number) => {
    const { width, right } = columns[column]!
    const padding = ' '.repeat(Math.max(0, width - widthOf(cell)))
    return right ? padding + cell : cell + padding
  }
  return lines.map((line) => line.map(align).join('  ').trimEnd()).join('\n')
}
