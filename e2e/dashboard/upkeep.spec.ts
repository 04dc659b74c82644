import type { Page } from '@playwright/test'
import {
  choose,
  createDatabase,
  expect,
  goTo,
  photograph,
  press,
  runQuery,
  showTab,
  submit,
  table,
  test,
  write,
} from './support.ts'

async function expectEmpty(page: Page, title: string) {
  await expect(page.getByRole('heading', { name: title })).toBeVisible()
  await photograph(page, title.toLowerCase().replaceAll(' ', '-'))
}

test.beforeEach(async ({ page, visit, address }) => {
  await visit(page, address)
  await createDatabase(page, 'shop')
  await runQuery(page, "INSERT INTO items (name) VALUES ('Kettle')")
  await expect(page.getByRole('button', { name: 'items 1' })).toBeVisible()
})

test('a saved query is deleted, and an attachment is replaced and deleted', async ({ page }) => {
  await press(page, 'Save the query')
  await submit(page, 'Save', { Name: 'stock' })
  await press(page, 'Delete stock')
  await submit(page, 'Delete')
  await expectEmpty(page, 'Nothing here yet')

  await goTo(page, 'items')
  await page.getByRole('gridcell', { name: 'Kettle' }).click()
  await showTab(page, 'Links')
  await expectEmpty(page, 'No links')
  await showTab(page, 'Files')
  const attach = (text: string) =>
    page.getByLabel('Attach files').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from(text) })
  await attach('one')
  await expect(table(page, 'Attachments')).toContainText('3 B')
  await attach('three')
  await submit(page, 'Replace')
  await expect(table(page, 'Attachments').getByRole('row')).toHaveText([/Name/, /a\.txt5 B/])
  await press(page, 'Delete a.txt')
  await submit(page, 'Delete')
  await expectEmpty(page, 'No attachments')
})

test('users, workspaces and automation are edited and deleted', async ({ page }) => {
  await goTo(page, 'Users')
  await press(page, 'New user')
  await submit(page, 'Create', { Username: 'bo' })
  await choose(page, 'Actions for bo', 'Edit')
  await submit(page, 'Save', { Email: 'bo@example.com' })
  await expect(table(page, 'Users')).toContainText('bo@example.com')
  await choose(page, 'Actions for bo', 'Delete')
  await submit(page, 'Delete')
  await expect(page.getByText('No users yet')).toBeVisible()

  await goTo(page, 'Workspaces')
  await choose(page, 'Actions for main', 'Edit')
  await submit(page, 'Save', { Description: 'The till' })
  await expect(table(page, 'Workspaces')).toContainText('The till')

  await goTo(page, 'Automation')
  await press(page, 'New hook')
  await submit(page, 'Create', { Name: 'inbox' })
  await press(page, 'Delete inbox')
  await submit(page, 'Delete')
  await expect(page.getByText('No hooks yet')).toBeVisible()

  await showTab(page, 'Triggers')
  await press(page, 'New trigger')
  await submit(page, 'Create', { Name: 'outbox', 'Address to POST to': new URL(page.url()).origin })
  await choose(page, 'Actions for outbox', 'Delete')
  await submit(page, 'Delete')
  await expectEmpty(page, 'No triggers yet')

  await showTab(page, 'Endpoints')
  await press(page, 'New endpoint')
  await submit(page, 'Save', { Id: 'agent' })
  await press(page, 'Edit agent')
  await write(page, 'Configuration', '{ "tools": [{ "collection": "items", "operations": ["list"] }] }')
  await submit(page, 'Save')
  await press(page, 'Tools of agent')
  await expect(page.getByRole('dialog').locator('summary code')).toHaveText(['list_items'])
  await submit(page, 'Close')
  await press(page, 'Delete agent')
  await submit(page, 'Delete')
  await expectEmpty(page, 'No endpoints yet')
})
