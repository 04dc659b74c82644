import { expect, test } from './support/index.ts'

test('an IVF index gives the same neighbours after a reload, and its files show no vector', async ({ tab }) => {
  const search = () =>
    tab.evaluate(async () => {
      const db = await coffer.open('vectors')
      const queryVector = Array.from({ length: 64 }, (_, i) => Math.sin(7 * (i + 1)))
      const { data, plan } = await db.ai.search({ label: 'Doc', propertyName: 'body', queryVector, explain: true })
      await db.close()
      return { numbers: data.map(({ n }) => n), method: plan.method }
    })

  await tab.evaluate(async () => {
    const db = await coffer.open('vectors')
    const input = { label: 'Doc', propertyName: 'body', external: true, dimensions: 64, kind: 'ivf' }
    const { id } = await db.ai.indexes.create(input)
    const vectorOf = (n) => Float32Array.from({ length: 64 }, (_, i) => (n === 0 ? 1.5 : Math.sin(n * (i + 1))))
    const row = (_, n) => ({ __label: 'Doc', n, __vectors: [{ propertyName: 'body', vector: vectorOf(n) }] })
    await db.records.createMany(Array.from({ length: 3000 }, row), { returnResult: false })
    await db.ai.indexes.whenReady(id)
    await db.close()
  })
  const before = await search()
  expect([before.numbers[0], before.method]).toEqual([7, 'ivf'])
  await tab.reload()
  expect(await search()).toEqual(before)

  const disk = await tab.evaluate(async () => {
    const texts = []
    async function read(folder) {
      for await (const entry of folder.values())
        if (entry.kind === 'directory') await read(entry)
        else texts.push([entry.name, new TextDecoder('latin1').decode(await (await entry.getFile()).arrayBuffer())])
    }
    await read(await navigator.storage.getDirectory())
    const floats = new TextDecoder('latin1').decode(new Float32Array(4).fill(1.5))
    const sideFiles = texts.filter(([name]) => name.startsWith('side-'))
    return {
      sideFiles: sideFiles.length,
      showsVector: texts.some(([, text]) => text.includes(floats)),
      // The headers of codes and the numbers of lists are full of zeros.
      showsCodes: sideFiles.some(([, text]) => text.slice(1000, -1000).includes('\0'.repeat(5))),
    }
  })
  expect(disk).toEqual({ sideFiles: 2, showsVector: false, showsCodes: false })
})

test("a second tab's embedder fills a managed index, and a live query in the first follows it", async ({ newTab }) => {
  const [first, second] = [await newTab(), await newTab()]
  await first.evaluate(async () => {
    globalThis.db = await coffer.open('managed')
    await db.records.createMany({ label: 'Note', data: [{ body: 'aaa' }, { body: 'bbb' }] })
    globalThis.statuses = []
    db.live((read) => read.ai.indexes.find()).subscribe(({ data }) => statuses.push(data[0]?.status))
  })
  await second.evaluate(async () => {
    const { transformersEmbedder } = await import('cofferdb/embedders')
    const countLetters = (text) => [text.split('a').length, text.split('b').length]
    const pipeline = async (texts) => ({ dims: [texts.length, 2], tolist: () => texts.map(countLetters) })
    const db = await coffer.open('managed', {
      embedder: transformersEmbedder({ pipeline, model: 'ab', dimensions: 2 }),
    })
    await db.ai.indexes.create({ label: 'Note', propertyName: 'body' })
  })
  await expect.poll(() => first.evaluate(() => statuses.at(-1))).toBe('ready')
  const found = await first.evaluate(() => db.ai.search({ label: 'Note', propertyName: 'body', query: 'b' }))
  expect(found.data.map(({ body }) => body)).toEqual(['bbb', 'aaa'])

  await second.close()
  await first.evaluate(() => db.records.create('Note', { body: 'ab' }))
  await expect.poll(() => first.evaluate(() => statuses.at(-1))).toBe('pending')
})
