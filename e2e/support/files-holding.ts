import fs from 'node:fs'
import { join } from 'node:path'

/** The files under a folder that hold the marker, as UTF-8 or as UTF-16. Those that vanish meanwhile are passed over. */
export function filesHolding(folder: string, marker: string): string[] {
  const spellings = [Buffer.from(marker), Buffer.from(marker, 'utf16le')]
  return (fs.readdirSync(folder, { recursive: true }) as string[]).filter((path) => {
    try {
      const bytes = fs.readFileSync(join(folder, path))
      return spellings.some((spelling) => bytes.includes(spelling))
    } catch (error) {
      if (['EISDIR', 'ENOENT', 'ENXIO'].includes(error.code)) return false
      throw error
    }
  })
}
