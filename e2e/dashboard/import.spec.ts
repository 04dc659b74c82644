import fs from 'node:fs'
import { hasShared, sharedPath } from '@coffer/engine/testing/shared-data'
import sqlite3InitModule from '@sqlite.org/sqlite-wasm'
import {
  cellsOf,
  createDatabase,
  expect,
  expectResults,
  goTo,
  inspect,
  photograph,
  press,
  runQuery,
  showTab,
  table,
  test,
} from './support.ts'

async function openReference(path: string) {
  const { oo1, capi, wasm } = await sqlite3InitModule()
  const bytes = new Uint8Array(fs.readFileSync(path))
  const reference = new oo1.DB()
  reference.checkRc(
    capi.sqlite3_deserialize(reference.pointer, 'main', wasm.allocFromTypedArray(bytes), bytes.length, bytes.length, 0),
  )
  return (sql: string) => reference.selectArrays(sql)
}

const SQL = [
  'SELECT count(*) AS n, round(sum(Total), 2) AS total FROM Invoice',
  'SELECT ar.Name, count(*) AS tracks FROM Track t JOIN Album al ON al.AlbumId = t.AlbumId JOIN Artist ar ON ar.ArtistId = al.ArtistId GROUP BY ar.Name ORDER BY tracks DESC, ar.Name LIMIT 8',
  'SELECT BillingCountry, round(sum(Total), 2) AS spent FROM Invoice GROUP BY BillingCountry HAVING count(*) > 20 ORDER BY spent DESC',
]
const BUCKET = {
  'get Name, Milliseconds from Track where Milliseconds > 2950000 and GenreId != 1 order by Milliseconds desc;':
    'SELECT Name, Milliseconds FROM Track WHERE Milliseconds > 2950000 AND GenreId != 1 ORDER BY Milliseconds DESC',
  'get FirstName, City from Customer where Country = "Brazil" order by FirstName asc;':
    "SELECT FirstName, City FROM Customer WHERE Country = 'Brazil' ORDER BY FirstName",
}

test('Chinook is imported, outlives a restart of the browser, and answers as its SQLite file does', async ({
  launch,
  visit,
  address,
}) => {
  test.skip(!hasShared, 'It needs ../shared/data/chinook')
  const ask = await openReference(sharedPath('data/chinook/Chinook_Sqlite.sqlite'))

  const before = await launch()
  let page = await visit(await before.newPage(), address)
  await createDatabase(page, 'chinook')
  await press(page, 'Import a file')
  await page.getByLabel('Choose a file').setInputFiles(sharedPath('data/chinook/ChinookData.json'))
  await expect(page.getByText('15,607 records in 11 collections')).toBeVisible()
  await press(page, 'Import 15,607 records')
  await expect(table(page, 'Imported collections')).toContainText('Track3,503')
  await before.close()

  page = await visit(await (await launch()).newPage(), address)
  await press(page, 'Open chinook')
  for (const sql of SQL) {
    await runQuery(page, sql)
    await expectResults(page, ask(sql))
  }
  await runQuery(page, 'SELECT Name FROM main.records.Artist WHERE ArtistId = 90')
  await expectResults(page, ask('SELECT Name FROM Artist WHERE ArtistId = 90'))
  await showTab(page, 'Bucket')
  for (const [text, sql] of Object.entries(BUCKET)) {
    await runQuery(page, text)
    await expectResults(page, ask(sql))
  }
})

async function drop(page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], name))
      return transfer
    },
    [name, text],
  )
  await page.getByRole('main').dispatchEvent('dragover', { dataTransfer })
  await expect(page.getByText('Drop to import')).toBeVisible()
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer })
}

test('a dropped file is previewed with its warnings, and a broken one is refused', async ({ page, visit, address }) => {
  await visit(page, address)
  await createDatabase(page, 'scratch')
  await goTo(page, 'Import')
  await photograph(page, 'import')
  await drop(page, 'broken.json', '[{ "a": 1 }, { "a": ')
  await expect(page.locator('main .notice')).toContainText('line 1')
  await expect(page.getByRole('button', { name: 'Import', exact: true }).last()).toBeDisabled()

  await drop(page, 'towns.csv', 'town;zip;town\nNice;06000;a\nLyon;69001;b\n')
  await expect
    .poll(() => cellsOf(page, 'Preview'))
    .toEqual([
      ['Nice', '06000', 'a'],
      ['Lyon', '69001', 'b'],
    ])
  await expect(page.locator('.tone-warning')).toContainText('town')
  await expect(page.getByText('None yet')).toBeVisible()
  await inspect(page, 'import-preview')
  await press(page, 'Import 2 records')
  await expect(page.getByText('Imported 2 records.')).toBeVisible()
  await inspect(page, 'import-done')
})

test('200,000 records scroll with only the rows in view drawn', async ({ page, visit, address }) => {
  await visit(page, address)
  await createDatabase(page, 'large')
  await drop(
    page,
    'rows.csv',
    `n,word\n${Array.from({ length: 200_000 }, (_, n) => `${n + 1},w${n % 997}`).join('\n')}`,
  )
  await press(page, 'Import 200,000 records')
  await expect(page.getByRole('progressbar')).toBeVisible()
  await photograph(page, 'import-progress')
  await expect(page.getByText('Imported 200,000 records.')).toBeVisible({ timeout: 60_000 })
  await goTo(page, 'rows')

  const grid = page.getByRole('grid', { name: 'Records' })
  const shows = (n: number) => expect(grid.locator(`[data-row="${n - 1}"] [data-column="0"]`)).toHaveText(String(n))
  await shows(1)
  await grid.evaluate((element) => element.scrollTo({ top: 32 * 123_456 }))
  await shows(123_460)
  await grid.press('ControlOrMeta+End')
  await shows(200_000)
  expect(await grid.getByRole('row').count()).toBeLessThan(60)
  await press(page, 'n')
  await press(page, 'n')
  await expect(grid.locator('[data-row="0"] [data-column="0"]')).toHaveText('200000')
  await grid.evaluate((element) => element.scrollTo({ top: 32 * 150_000 }))
  const sorted = grid.locator('[data-row="150002"] [data-column="0"]')
  await expect(sorted).toHaveText('49998')
  await sorted.dblclick()
  await page.getByLabel('New value of n').fill('0')
  await page.keyboard.press('Enter')
  await expect(sorted).toHaveText('49997')
})

test('a table of 300 columns is drawn only where it is in view', async ({ page, visit, address }) => {
  await visit(page, address)
  await createDatabase(page, 'wide')
  const row = (prefix: string) => Array.from({ length: 300 }, (_, n) => `${prefix}${n + 1}`).join()
  await drop(page, 'wide.csv', `${row('column')}\n${row('value')}`)
  const grid = page.getByRole('grid', { name: 'Preview' })
  await grid.press('End')
  await expect(grid.getByRole('gridcell', { name: 'value300' })).toBeInViewport({ ratio: 0.9 })
  await expect(grid.getByRole('columnheader', { name: 'column300' })).toBeInViewport({ ratio: 0.9 })
  expect(await grid.getByRole('gridcell').count()).toBeLessThan(40)
})
