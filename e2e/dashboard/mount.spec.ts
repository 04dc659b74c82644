import fs from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { PACKAGE } from '../support/index.ts'
import {
  expect,
  expectResults,
  goTo,
  inspect,
  press,
  runQuery,
  showTab,
  submit,
  table,
  test,
  write,
} from './support.ts'

const PAGE = `<!doctype html><html lang="en"><title>Host</title>
<style>* { letter-spacing: 3px } h1, button { font-size: 40px }</style>
<main><h1 class="badge">Host</h1></main><script type="module" src="./main.js"></script></html>`

const SCRIPT = `import { open } from 'cofferdb'
import { mount } from 'cofferdb/dashboard'
window.db = await open('app', { passphrase: 'the app knows', collections: { todos: { schema: { properties: { title: { type: 'string' } } } } } })
await db.records.create('todos', { title: 'Water the plants' })
window.unmount = await mount(db)`

test('an app built by Vite mounts the dashboard on its own database, and no style crosses over', async ({
  page,
  visit,
  serve,
  folder,
}) => {
  fs.cpSync(PACKAGE, join(folder, 'node_modules/cofferdb'), { recursive: true })
  fs.writeFileSync(join(folder, 'index.html'), PAGE)
  fs.writeFileSync(join(folder, 'main.js'), SCRIPT)
  await build({ root: folder, configFile: false, logLevel: 'error', build: { minify: false } })
  await visit(page, await serve({ folders: { '/': join(folder, 'dist') } }))

  await press(page, 'Coffer dashboard')
  await runQuery(page, 'SELECT title FROM todos')
  await expectResults(page, [['Water the plants']])
  await expect(page.getByRole('heading', { name: 'Console' })).toHaveCSS('letter-spacing', '-0.15px')
  await expect(page.getByRole('heading', { name: 'Host' })).toHaveCSS('display', 'block')
  await expect(page.getByRole('heading', { name: 'Host' })).toHaveCSS('font-size', '40px')
  await inspect(page, 'mounted')

  await goTo(page, 'todos')
  await page.evaluate(() => db.records.create('todos', { title: 'Added by the app' }))
  await page.getByRole('gridcell', { name: 'Added by the app' }).click()
  await write(page, 'Fields', '{ "title": 5 }')
  await expect(page.locator('.squiggly-error')).toBeVisible()

  await goTo(page, 'Audit trail')
  await showTab(page, 'Alerts')
  await press(page, 'Edit rules')
  await submit(page, 'Save', {
    'Rules, as JSON':
      '[{ "id": "guessing", "watch": "failed_logins", "threshold": 2, "windowSeconds": 60, "action": "alert" }]',
  })
  await expect(table(page, 'Rules')).toContainText('2 failed logins in 60 s')
  await page.evaluate(async () => {
    for (const password of ['one', 'two']) await db.users.login({ username: 'ann', password }).catch(() => {})
  })
  await expect(table(page, 'Alerts')).toContainText('guessing')
  await inspect(page, 'alerts')

  await page.evaluate(() => unmount())
  await expect(page.locator('coffer-dashboard')).toHaveCount(0)
  expect(await page.evaluate(() => db.records.count({ labels: ['todos'] }))).toBe(2)
  expect(page.url()).not.toContain('#')
})
