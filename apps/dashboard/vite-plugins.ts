import fs from 'node:fs'
import { createRequire } from 'node:module'
import type { Plugin } from 'vite'

const MONACO_CUTS: [file: RegExp, unwanted: RegExp][] = [
  // The JSON support imports every editor feature. `editor/monaco.ts` names the ones that are wanted.
  [/\/internal\/common\/workers\.js$/, /^import '.*';$/gm],
  // Fallbacks for finding a worker, each of which would put a second copy of it in the build.
  [/\/json\/workerManager\.js$/, /^ *createWorker: .*$/m],
  [/\/services\/editorWorkerService\.js$/, /^ *esmModuleLocationBundler: .*$/m],
]

export const trimMonaco = (): Plugin[] =>
  MONACO_CUTS.map(([id, unwanted]) => ({
    name: 'trim-monaco',
    enforce: 'pre',
    transform: { filter: { id }, handler: (code) => ({ code: code.replace(unwanted, ''), map: null }) },
  }))

/** Vite lists the licences of bundled scripts, but not those of fonts. */
export const fontLicenses = (): Plugin => ({
  name: 'font-licenses',
  generateBundle() {
    const { resolve } = createRequire(import.meta.url)
    const texts = ['inter', 'jetbrains-mono'].map((font) =>
      fs.readFileSync(resolve(`@fontsource-variable/${font}/LICENSE`), 'utf8'),
    )
    this.emitFile({ type: 'asset', fileName: 'FONT-LICENSES.txt', source: texts.join('\n\n') })
  },
})

/** Moves the library's CSS into the script that adopts it, so that none of it reaches the app's page. */
export const inlineStyles = (): Plugin => ({
  name: 'inline-styles',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      const files = Object.values(bundle)
      const styles = files.find(({ fileName }) => fileName.endsWith('.css'))
      const script = files.find((file) => file.type === 'chunk' && file.code.includes('__COFFER_STYLES__'))
      if (styles?.type !== 'asset' || script?.type !== 'chunk') return this.error('The styles have nowhere to go')
      script.code = script.code.replace('__COFFER_STYLES__', () =>
        JSON.stringify(Buffer.from(styles.source).toString()),
      )
      delete bundle[styles.fileName]
    },
  },
})
