import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import type { Plugin } from 'vite'
import loadWabt from 'wabt'

/** Makes `import bytes from './x.wat'` give the assembled module, so that no binary is kept in the repository. */
export const wat = (): Plugin => ({
  name: 'wat',
  enforce: 'pre',
  load: {
    filter: { id: /\.wat$/ },
    async handler(id) {
      const wabt = await loadWabt()
      const module = wabt.parseWat(basename(id), await readFile(id, 'utf8'), { simd: true })
      try {
        module.validate()
        return `export default new Uint8Array([${module.toBinary({}).buffer.join()}])`
      } finally {
        module.destroy()
      }
    },
  },
})
