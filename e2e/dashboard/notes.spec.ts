import { join } from 'node:path'
import { build } from 'vite'
import { ROOT } from '../support/index.ts'
import { expect, inspect, MARKUP, press, test } from './support.ts'

const NOTES = join(ROOT, 'apps/notes')

test.beforeAll(() => build({ root: NOTES, logLevel: 'error' }))

const titles = (page) => page.getByRole('list', { name: 'Notes' }).locator('strong')

async function start(page, passphrase: string) {
  await page.getByLabel('Passphrase').fill(passphrase)
  await page.getByLabel('Repeat it').fill(passphrase)
  await press(page, 'Start')
}

async function addNote(page, title: string, text: string) {
  await press(page, 'New note')
  await expect(page.locator('[aria-current=true]')).toHaveText('Untitled')
  await page.getByLabel('Title').fill(title)
  await page.getByLabel('Text').fill(text)
  await expect(page.locator('[aria-current=true]')).toHaveText(title + text)
}

test('with the network off, the notes app reloads, unlocks, edits and searches', async ({
  page,
  context,
  visit,
  serve,
}) => {
  await visit(page, await serve({ folders: { '/': join(NOTES, 'dist') } }))
  await start(page, 'open sesame')
  await addNote(page, 'Groceries', 'Crème fraîche and leeks')
  await addNote(page, MARKUP, 'Ferry at nine')
  await page.evaluate(() => navigator.serviceWorker.ready)

  await context.setOffline(true)
  await page.reload()
  await page.getByLabel('Passphrase').fill('open barley')
  await press(page, 'Unlock')
  await expect(page.getByRole('alert')).toHaveText('That is not the passphrase.')
  await inspect(page, 'notes-unlock')
  await page.getByLabel('Passphrase').fill('open sesame')
  await press(page, 'Unlock')
  await expect(titles(page)).toHaveText([MARKUP, 'Groceries'])

  await press(page, /^Groceries/)
  await page.getByLabel('Text').press('End')
  await page.keyboard.type(', then tarragon')
  await expect(page.getByRole('main').getByRole('status')).toHaveText('Saved')
  await expect(page.getByLabel('Text')).toHaveValue('Crème fraîche and leeks, then tarragon')
  await inspect(page, 'notes')
  for (const [search, found] of [
    ['creme tarr', ['Groceries']],
    ['ferry', [MARKUP]],
    ['groc ferry', []],
  ]) {
    await page.getByLabel('Search').fill(search)
    await expect(titles(page)).toHaveText(found)
  }
  await page.getByLabel('Search').clear()
  await press(page, 'Delete')
  await expect(titles(page)).toHaveText([MARKUP])
})
