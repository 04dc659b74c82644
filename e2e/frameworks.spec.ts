/** Runs the examples of the manual's pages on the client, as they are written. */
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { compile } from 'svelte/compiler'
import { build, transformWithOxc } from 'vite'
import { compileScript, parse } from 'vue/compiler-sfc'
import { codeBlocks, createApp, pageWith } from './support/consumer-app.ts'
import { expect, test } from './support/index.ts'

const examples = () =>
  Object.fromEntries(
    codeBlocks('docs/frameworks.md', 'js', 'jsx', 'svelte', 'vue').map((code) => [code.match(/\w+\.\w+/)[0], code]),
  )

const components = {
  name: 'components',
  transform(source, id) {
    if (id.endsWith('.svelte')) return compile(source, {}).js.code
    if (id.endsWith('.vue')) return compileScript(parse(source).descriptor, { id, inlineTemplate: true }).content
  },
}

const MOUNTS = {
  React: `
    import { StrictMode } from 'react'
    import { createRoot } from 'react-dom/client'
    import Todos from './Todos.jsx'
    const root = createRoot(document.querySelector('#app'))
    globalThis.show = (done) => root.render(<StrictMode><Todos done={done} /></StrictMode>)
    show(false)`,
  Svelte: `
    import { mount } from 'svelte'
    import Todos from './Todos.svelte'
    mount(Todos, { target: document.querySelector('#app') })`,
  Vue: `
    import { createApp } from 'vue'
    import Todos from './Todos.vue'
    createApp(Todos).mount('#app')`,
}

for (const [framework, main] of Object.entries(MOUNTS))
  test(`the ${framework} example shows what any tab adds`, async ({ folder, serve, context }) => {
    const files = { ...examples(), 'index.html': pageWith('/main.jsx'), 'main.jsx': main }
    createApp(folder, files, ['react', 'react-dom', 'svelte', 'vue'])
    // StrictMode runs effects twice only in React's development build.
    const define = { 'process.env.NODE_ENV': '"development"' }
    await build({ root: folder, logLevel: 'error', plugins: [components], define, build: { minify: false } })
    const url = await serve({ folders: { '/': join(folder, 'dist') } })

    const tabs = [await context.newPage(), await context.newPage()]
    for (const tab of tabs) {
      await tab.goto(url)
      await tab.getByRole('button').click()
    }
    for (const tab of tabs) await expect(tab.getByRole('listitem')).toHaveText(['Water the plants', 'Water the plants'])
    if (framework !== 'React') return

    await tabs[0].evaluate(() => show(true))
    await expect(tabs[0].getByRole('listitem')).toHaveCount(0)
    await tabs[0].getByRole('button').click()
    await expect(tabs[0].getByRole('listitem')).toHaveCount(1)
  })

const runIn = (folder) => execFileSync(process.execPath, ['main.js'], { cwd: folder, encoding: 'utf8' })

test('useLive renders as loading on a server, and runs no query', ({ folder }) => {
  const main = `
    import { open } from 'cofferdb'
    import { useLive } from 'cofferdb/react'
    import { createElement } from 'react'
    import { renderToString } from 'react-dom/server'
    const db = await open('app', { storage: 'memory' })
    const Count = () => (useLive(db, () => console.log('ran')).loading ? 'loading' : 'loaded')
    console.log(renderToString(createElement(Count)))`
  createApp(folder, { 'main.js': main }, ['react', 'react-dom'])
  expect(runIn(folder)).toBe('loading\n')
})

test("the client's page runs from top to bottom", async ({ folder }) => {
  const { code } = await transformWithOxc(codeBlocks('docs/client.md', 'ts').join('\n'), 'main.ts')
  const report = 'console.log(total, data[0].amount, task.title, task.done)'
  createApp(folder, { 'main.js': `${code}\n${report}` }, ['zod'])
  expect(runIn(folder).replace(/\p{Cc}\[\d+m/gu, '')).toBe("SYNTAX_ERROR 1\n[ 'billing' ]\n1 140 Send A-1 false\n")
})
