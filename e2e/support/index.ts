/** Playwright's `test`, on a profile that is really on disk: in the default context, OPFS is only memory. */
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type BrowserContext, test as base, chromium, type Page } from '@playwright/test'
import { findChromium } from '../../scripts/find-browser.mjs'
import { librarySite } from './library-site.ts'
import { PACKAGE } from './paths.ts'
import { type Served, serve } from './serve.ts'

export { expect } from '@playwright/test'
export * from './paths.ts'

/** The packed library as Node loads it. */
export const importInNode = (entry = 'node') => import(pathToFileURL(join(PACKAGE, `dist/${entry}.js`)).href)

type LaunchOptions = Parameters<typeof chromium.launchPersistentContext>[1]

const launchOn = (profile: string, options?: LaunchOptions) =>
  chromium.launchPersistentContext(profile, { executablePath: findChromium(), ...options })

const temporaryFolder = () => fs.mkdtempSync(join(tmpdir(), 'coffer-test-'))
const remove = (folder: string) => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 })

interface Fixtures {
  /** A new folder outside the repository. */
  folder: string
  /** Starts a static server, and gives its address. */
  serve(served: Served): Promise<string>
  /** The library's page on a new origin. Its `files` and `headers` may be changed. */
  site: Required<Served> & { url: string }
  /** Opens a tab on `site`, where `coffer` is the library and `import('cofferdb/…')` works. */
  newTab(context?: BrowserContext): Promise<Page>
  tab: Page
  /** Starts another browser on the named profile. Close it and launch it again to restart it. A relative name is in a temporary folder. */
  launch(profile?: string, options?: LaunchOptions): Promise<BrowserContext>
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
export const test = base.extend<Fixtures, { sharedProfile: BrowserContext }>({
  sharedProfile: [
    async ({}, use) => {
      const profile = temporaryFolder()
      const context = await launchOn(profile)
      await use(context)
      await context.close()
      remove(profile)
    },
    { scope: 'worker' },
  ],

  async context({ sharedProfile }, use) {
    const before = new Set(sharedProfile.pages())
    await use(sharedProfile)
    for (const page of sharedProfile.pages()) if (!before.has(page)) await page.close()
    await sharedProfile.setOffline(false)
  },

  async folder({}, use) {
    const folder = temporaryFolder()
    await use(folder)
    remove(folder)
  },

  async serve({}, use) {
    const servers = []
    await use(async (served) => {
      const server = await serve(served)
      servers.push(server)
      return server.url
    })
    for (const server of servers) server.close()
  },

  async site({ serve }, use) {
    const site = librarySite()
    await use({ ...site, url: await serve(site) })
  },

  async newTab({ context, site }, use) {
    await use(async (within = context) => {
      const page = await within.newPage()
      await page.goto(site.url)
      return page
    })
  },

  tab: async ({ newTab }, use) => use(await newTab()),

  async launch({}, use) {
    const profiles = temporaryFolder()
    const contexts: BrowserContext[] = []
    await use(async (profile = 'default', options = {}) => {
      contexts.push(await launchOn(resolve(profiles, profile), options))
      return contexts.at(-1)
    })
    for (const context of contexts) await context.close()
    remove(profiles)
  },
})
// biome-ignore-end lint/correctness/noEmptyPattern: as above
