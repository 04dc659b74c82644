import { TOTP } from 'otpauth'
import { expect, test } from './support/index.ts'

const openIn = (tab) =>
  tab.evaluate(async () => {
    globalThis.db = await coffer.open('people')
  })

const login = (tab, credentials) =>
  tab.evaluate(
    (credentials) =>
      db.users.login({ username: 'ann', ...credentials }).then(
        () => 'in',
        (error) => error.code,
      ),
    credentials,
  )

async function reload(tab) {
  await tab.reload()
  await tab.waitForFunction(() => globalThis.coffer)
  await openIn(tab)
}

test('a reload neither makes a used code good again nor lifts the delay after failed logins', async ({ tab }) => {
  await openIn(tab)
  const { secret } = await tab.evaluate(async () => {
    await db.users.create({ id: 'ann', username: 'ann', password: 'right' })
    return db.users.enrollTotp('ann')
  })
  const app = new TOTP({ secret })
  await tab.evaluate((code) => db.users.confirmTotp('ann', code), app.generate())
  const used = { password: 'right', code: app.generate({ timestamp: Date.now() + 30_000 }) }
  expect(await login(tab, used)).toBe('in')
  await reload(tab)
  for (let i = 0; i < 5; i++) expect(await login(tab, used)).toBe('UNAUTHORIZED')
  await reload(tab)
  expect(await login(tab, { password: 'right' })).toBe('RATE_LIMITED')
})

test('revoking a token in one tab ends its live query and its transaction in another', async ({ newTab }) => {
  const [owner, agent] = [await newTab(), await newTab()]
  await openIn(owner)
  await openIn(agent)
  const { id, token } = await owner.evaluate(() =>
    db.tokens.create({ name: 'agent', grants: [{ scope: { workspaces: ['*'] }, permissions: ['*'] }] }),
  )
  await agent.evaluate(async (token) => {
    const handle = db.with({ token })
    globalThis.seen = []
    handle
      .live((read) => read.records.count())
      .subscribe(
        (count) => seen.push(count),
        (error) => seen.push(error.code),
      )
    globalThis.tx = await handle.tx.begin({ ttl: 30_000 })
    await tx.records.create('notes', { by: 'agent' })
  }, token)
  await expect.poll(() => agent.evaluate(() => seen)).toEqual([0])

  await owner.evaluate((id) => db.tokens.revoke(id), id)
  await expect.poll(() => agent.evaluate(() => seen)).toEqual([0, 'UNAUTHORIZED'])
  expect(await agent.evaluate(() => tx.commit().catch((error) => error.code))).toBe('UNAUTHORIZED')
  await owner.evaluate(() => db.records.create('notes', { by: 'owner' }))
  expect(await agent.evaluate(async () => [(await db.records.find()).data.map(({ by }) => by), seen.length])).toEqual([
    ['owner'],
    2,
  ])
})

test("after forget, no file in OPFS holds the ciphertext of a user's record, and the trail verifies", async ({
  tab,
}) => {
  await openIn(tab)
  const found = await tab.evaluate(async () => {
    async function occurrences({ ciphertext }, folder) {
      const text = (bytes) => new TextDecoder('latin1').decode(bytes)
      let count = 0
      for await (const entry of (folder ?? (await navigator.storage.getDirectory())).values())
        if (entry.kind === 'directory') count += await occurrences({ ciphertext }, entry)
        else if (text(await (await entry.getFile()).arrayBuffer()).includes(text(ciphertext.subarray(0, 16)))) count++
      return count
    }
    const sealed = []
    for (const id of ['ann', 'bob']) {
      await db.users.create({ id, username: id })
      const note = await db.records.create('notes', { text: id }, { ownerId: id })
      await db.attachments.put(note.__id, 'scan', new Blob([id]))
      sealed.push(await db.sealed(note.__id))
    }
    const exported = await (await db.users.export('ann')).attachments[0].content.text()
    await db.checkpoint()
    await db.users.forget('ann')
    const { ok } = await db.audit.verify()
    await db.close()
    return { exported, ok, ann: await occurrences(sealed[0]), bob: (await occurrences(sealed[1])) > 0 }
  })
  expect(found).toEqual({ exported: 'ann', ok: true, ann: 0, bob: true })
})
