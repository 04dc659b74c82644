import { expect, test } from './support/index.ts'

test('a Windows-1252 File is imported, found as full text after a reopen, and exported', async ({ tab }) => {
  const result = await tab.evaluate(async () => {
    const bytes = Uint8Array.from('name;price\r\nCr\xe8me \x80;1,5\r\n=Tea;2\r\n', (letter) => letter.charCodeAt(0))
    const query = { labels: ['menu'], where: { name: { $match: 'CREM*' } } }
    const first = await coffer.open('files', { collections: { menu: { fields: [{ name: 'name', analyzed: true }] } } })
    await first.records.importCsv({ label: 'menu', data: new File([bytes], 'menu.csv') })
    await first.records.find(query)
    await first.close()

    const db = await coffer.open('files')
    const { data } = await db.records.find(query)
    const csv = await (await db.records.export({ labels: ['menu'] })).text()
    await db.close()
    return { data, lines: csv.replace(/^[^,\n]*,/gm, '') }
  })
  expect(result.data).toMatchObject([{ name: 'Crème €', price: 1.5 }])
  expect(result.lines).toBe("__label,name,price\nmenu,Crème €,1.5\nmenu,'=Tea,2\n")
})
