// offline.ts defines BUILD above this line. A new version waits until the old one's tabs have closed, since they may
// still load its files.

const PREFIX = `${self.registration.scope} `
const CACHE = PREFIX + BUILD.version

async function keepFiles() {
  const cache = await caches.open(CACHE)
  await cache.addAll(BUILD.files.map((path) => new Request(path, { cache: 'no-cache' })))
}

async function takeOver() {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name)
  await self.clients.claim()
}

async function answer(request) {
  const kept = (path) => caches.match(path, { cacheName: CACHE, ignoreVary: true })
  // The page comes from the network where it can, so that a reload shows a new release at once.
  if (request.mode === 'navigate') return fetch(request).catch(() => kept('index.html'))
  return (await kept(request)) ?? fetch(request)
}

self.addEventListener('install', (event) => event.waitUntil(keepFiles()))
self.addEventListener('activate', (event) => event.waitUntil(takeOver()))
self.addEventListener('fetch', (event) => {
  const { method, url } = event.request
  if (method === 'GET' && url.startsWith(self.registration.scope)) event.respondWith(answer(event.request))
})
