import puppeteer from 'puppeteer-core'
import { findFirefox } from '../scripts/find-browser.mjs'
import { cases, runCase } from './suite/client-suite.js'
import { importInNode, test } from './support/index.ts'

const runInPage = async (title) => {
  const { runCase } = await import('/e2e/suite/client-suite.js')
  await runCase(title, coffer, 'suite')
}

const lead = async () => void (await coffer.open('suite'))

const eachCase = (define) => Object.keys(cases).forEach(define)

test.describe('in Node', () => {
  eachCase((title) =>
    test(title, async ({ folder }) => runCase(title, await importInNode(), 'suite', { directory: folder })),
  )
})

test.describe('in Node, through the socket of another handle', () => {
  eachCase((title) =>
    test(title, async ({ folder }) => {
      const coffer = await importInNode()
      const leader = await coffer.open('suite', { directory: folder })
      await runCase(title, coffer, 'suite', { directory: folder }).finally(leader.close)
    }),
  )
})

test.describe('on OPFS', () => {
  eachCase((title) => test(title, ({ tab }) => tab.evaluate(runInPage, title)))
})

test.describe('in a follower tab', () => {
  eachCase((title) =>
    test(title, async ({ tab, newTab }) => {
      await tab.evaluate(lead)
      await (await newTab()).evaluate(runInPage, title)
    }),
  )
})

test.describe('in Firefox', () => {
  test.skip(!findFirefox(), 'Firefox is not installed. Set FIREFOX_PATH to it.')

  let firefox
  test.beforeAll(async () => {
    firefox = await puppeteer.launch({ browser: 'firefox', executablePath: findFirefox() })
  })
  test.afterEach(async () => {
    for (const page of (await firefox.pages()).slice(1)) await page.close()
  })
  test.afterAll(() => firefox?.close())

  async function openTab(site) {
    const page = await firefox.newPage()
    await page.goto(site.url)
    return page
  }

  eachCase((title) => test(title, async ({ site }) => (await openTab(site)).evaluate(runInPage, title)))

  test('a follower tab writes, and takes over when the leader closes', async ({ site }) => {
    const [leader, follower] = [await openTab(site), await openTab(site)]
    await leader.evaluate(lead)
    await follower.evaluate(async () => {
      globalThis.db = await coffer.open('suite')
      await db.records.create('log', { n: 1 })
    })
    await leader.close()
    await follower.evaluate(async () => void (await db.records.create('log', { n: 2 })))
    test.expect(await follower.evaluate(() => db.records.count())).toBe(2)
  })
})
