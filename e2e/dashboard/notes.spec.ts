import { execSync } from 'node:child_process'
import { join } from 'node:path'
import { hasNats, startNats } from '@coffer/sync/testing/nats-server'
import { ROOT } from '../support/index.ts'
import {
  createDatabase,
  expect,
  goTo,
  inspect,
  MARKUP,
  photograph,
  press,
  runQuery,
  storedText,
  submit,
  test,
} from './support.ts'

const NOTES = join(ROOT, 'apps/notes')

// In a process of its own: a dev server that an earlier test started has set NODE_ENV in this one.
test.beforeAll(() => void execSync('npx vite build', { cwd: NOTES, env: { ...process.env, NODE_ENV: 'production' } }))

const titles = (page) => page.getByRole('list', { name: 'Notes' }).locator('strong')

async function start(page, passphrase: string) {
  await page.getByLabel('Passphrase').fill(passphrase)
  await page.getByLabel('Repeat it').fill(passphrase)
  await photograph(page, 'notes-start')
  await press(page, 'Start')
}

async function addNote(page, title: string, text: string) {
  await press(page, 'New note')
  await expect(page.locator('[aria-current=true]')).toHaveText('Untitled')
  await expect(page.getByLabel('Title')).toBeFocused()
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
  await expect(page.getByRole('button', { name: 'New note' })).toBeVisible()
  await photograph(page, 'no-notes')
  await addNote(page, 'Groceries', 'Crème fraîche and leeks')
  await addNote(page, MARKUP, 'Ferry at nine')
  await page.evaluate(() => navigator.serviceWorker.ready)

  await context.setOffline(true)
  await page.reload()
  await expect(page.getByLabel('Passphrase')).toBeFocused()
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

const syncTest = test.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async nats({}, use) {
    test.skip(!hasNats, 'It needs nats-server')
    const server = await startNats()
    await use(server)
    await server.stop()
  },
})

syncTest(
  'the notes app and the dashboard sync through a real server, and show a conflict',
  async ({ context, visit, serve, address, nats }) => {
    const notes = await visit(await context.newPage(), await serve({ folders: { '/': join(NOTES, 'dist') } }))
    await start(notes, 'open sesame')
    await addNote(notes, 'Groceries', 'Leeks')
    await notes.getByText('Sync: off').click()
    await notes.getByLabel('Server', { exact: true }).fill(nats.url)
    await notes.getByLabel('Channel', { exact: true }).fill('ann')
    await notes.getByLabel('Channel passphrase').fill('shared secret')
    await press(notes, 'Join')
    await expect(notes.getByText('Sync: up to date')).toBeVisible()

    const dashboard = await visit(await context.newPage(), address)
    await createDatabase(dashboard, 'desk')
    await goTo(dashboard, 'Sync')
    await photograph(dashboard, 'no-sync')
    await press(dashboard, 'Join a channel')
    await submit(dashboard, 'Join', { Server: nats.url, Channel: 'ann', 'Channel passphrase': 'a guess' })
    await expect(dashboard.getByRole('dialog').getByRole('alert')).toContainText('passphrase')
    await submit(dashboard, 'Join', { 'Channel passphrase': 'shared secret' })
    await expect(dashboard.getByText('Status').locator('+ dd')).toHaveText('Synced')
    await expect(dashboard.getByRole('button', { name: 'notes 1' })).toBeVisible()
    expect(await storedText(dashboard)).not.toContain('shared secret')

    await nats.kill()
    await expect(dashboard.getByText('Status').locator('+ dd')).toHaveText('Offline')
    await notes.getByLabel('Text').fill('Leeks and thyme')
    await expect(notes.locator('[aria-current=true]')).toContainText('thyme')
    await dashboard.reload()
    await goTo(dashboard, 'Console')
    await runQuery(dashboard, "UPDATE notes SET body = 'Leeks and sage'")
    await goTo(dashboard, 'Sync offline')
    await expect(dashboard.getByText('Changes to send').locator('+ dd')).toHaveText('1')

    await nats.start()
    await expect(dashboard.getByRole('figure')).toHaveText(['Kept"Leeks and sage"', 'Lost"Leeks and thyme"'], {
      timeout: 40_000,
    })
    await expect(notes.getByLabel('Text')).toHaveValue('Leeks and sage')
    await expect(notes.getByRole('blockquote')).toHaveText('Leeks and thyme')
    await inspect(dashboard, 'sync')
    await inspect(notes, 'notes-sync')
    await press(dashboard, 'Use the lost value')
    await expect(notes.getByLabel('Text')).toHaveValue('Leeks and thyme')
    await expect(notes.getByRole('blockquote')).toHaveCount(0)

    await press(dashboard, 'Leave the channel')
    await submit(dashboard, 'Leave')
    await expect(dashboard.getByText('No sync channel')).toBeVisible()
  },
)
