import {
  createDatabase,
  downloadFrom,
  expect,
  expectResults,
  goTo,
  inspect,
  PHONE,
  photograph,
  press,
  runQuery,
  submit,
  test,
  toast,
} from './support.ts'

test('a database is created, locked, unlocked, recovered, backed up, destroyed and restored', async ({
  page,
  context,
  visit,
  address,
}) => {
  await visit(page, address)
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible()
  await inspect(page, 'welcome')
  await createDatabase(page, 'ledger', 'first phrase')
  await runQuery(page, 'INSERT INTO entries (amount) VALUES (42)')
  await goTo(page, 'Storage and keys')
  await expect(page.getByText('Records in workspace').locator('+ dd')).toHaveText('1')
  await expect(page.getByText('On disk').locator('+ dd')).toHaveText(/^[\d.]+ [kM]B$/)
  await expect(page.getByText('Not persistent')).toBeVisible()
  await inspect(page, 'storage')
  await press(page, 'Ask to keep it')
  await expect(toast(page)).toContainText('The browser declined')
  const devtools = await context.newCDPSession(page)
  await devtools.send('Browser.grantPermissions', { origin: address, permissions: ['durableStorage'] })
  await press(page, 'Ask to keep it')
  await expect(page.getByText('Persistent', { exact: true })).toBeVisible()

  await press(page, 'Change passphrase')
  await submit(page, 'Save', { Passphrase: 'second phrase', 'Repeat it': 'second phrase' })
  await press(page, 'Rotate keys')
  await submit(page, 'Rotate')
  await expect(toast(page)).toContainText('under new keys')
  await press(page, 'Create a recovery key')
  const recoveryKey = await page.getByRole('dialog').getByRole('status').textContent()
  await submit(page, 'Done')
  await press(page, 'Back up')
  const buffer = await downloadFrom(page, () =>
    submit(page, 'Download', { Passphrase: 'backup phrase', 'Repeat it': 'backup phrase' }),
  )

  await press(page, 'Lock and switch')
  await expect(page.getByRole('button', { name: 'Open ledger' })).toBeVisible()
  await photograph(page, 'databases')
  await press(page, 'Open ledger')
  await submit(page, 'Unlock', { Passphrase: 'first phrase' })
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('passphrase')
  await inspect(page, 'unlock')
  await submit(page, 'Unlock', { Passphrase: 'second phrase' })
  await press(page, 'Lock and switch')
  await press(page, 'Open ledger')
  await page.getByLabel('Use the recovery key').check()
  await submit(page, 'Unlock', { 'Recovery key': recoveryKey })

  await goTo(page, 'Storage and keys')
  await press(page, 'Destroy')
  await submit(page, 'Destroy', { 'Type “ledger” to confirm': 'ledge' })
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('exactly')
  await submit(page, 'Destroy', { 'Type “ledger” to confirm': 'ledger' })
  await press(page, 'Restore a backup')
  await expect(page.getByRole('button', { name: 'Open ledger' })).toHaveCount(0)
  await page
    .getByLabel('Backup file')
    .setInputFiles({ name: 'ledger.coffer', mimeType: 'application/octet-stream', buffer })
  await submit(page, 'Restore', { Name: 'restored', Passphrase: 'backup phrase' })
  await runQuery(page, 'SELECT amount FROM entries')
  await expectResults(page, [[42]])
})

test('it can be installed, and works offline, on a phone, in the theme that was chosen', async ({
  sample: page,
  context,
}) => {
  await page.evaluate(() => navigator.serviceWorker.ready)
  const devtools = await context.newCDPSession(page)
  expect((await devtools.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([])
  await page.setViewportSize(PHONE)
  await press(page, 'Menu')
  await inspect(page, 'menu')
  await press(page, 'Use the dark theme')

  await context.setOffline(true)
  await page.setViewportSize(PHONE)
  await page.reload()
  await runQuery(page, 'SELECT count() FROM customers')
  await expectResults(page, [[120]])
  await expect(page.locator('.coffer')).toHaveCSS('color-scheme', 'dark')
  await press(page, 'Menu')
  await goTo(page, 'customers')
  await page.getByRole('gridcell', { name: 'Copper Kettle' }).click()
  await expect(page.locator('.panel .view-lines')).toContainText('copper.kettle@example.com')
})
