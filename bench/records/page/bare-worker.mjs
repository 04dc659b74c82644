/** Record `n` is at slot `n` of one file: the length of its ciphertext, its nonce, and the ciphertext. */
const SLOT = 448
const SPARE_SLOTS = 4000
const encoder = new TextEncoder()
const decoder = new TextDecoder()

const done = (request) => new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))

async function deviceKey() {
  const opening = indexedDB.open('bare')
  opening.onupgradeneeded = () => opening.result.createObjectStore('keys')
  const keys = await done(opening)
  const known = await done(keys.transaction('keys').objectStore('keys').get(0))
  if (known) return known
  const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, ['encrypt', 'decrypt'])
  await done(keys.transaction('keys', 'readwrite').objectStore('keys').put(key, 0))
  return key
}

async function openFile() {
  const folder = await navigator.storage.getDirectory()
  // Chromium never answers if this is garbage-collected.
  globalThis.fileHandle = await folder.getFileHandle('bare', { create: true })
  return globalThis.fileHandle.createSyncAccessHandle()
}

const opened = Promise.all([deviceKey(), openFile()])
const slot = new Uint8Array(SLOT)

const methods = {
  async write(key, file, first, lines) {
    const texts = lines.split('\n')
    const nonces = crypto.getRandomValues(new Uint8Array(12 * texts.length))
    const nonce = (i) => nonces.subarray(i * 12, i * 12 + 12)
    const seal = (text, i) =>
      crypto.subtle.encrypt(
        { name: 'AES-GCM', iv: nonce(i) },
        key,
        slot.subarray(0, encoder.encodeInto(text, slot).written),
      )
    const bytes = new Uint8Array(texts.length * SLOT)
    for (const [i, cipher] of (await Promise.all(texts.map(seal))).entries()) {
      if (cipher.byteLength > SLOT - 14) throw new Error('A record does not fit its slot')
      bytes.set([cipher.byteLength >> 8, cipher.byteLength], i * SLOT)
      bytes.set(nonce(i), i * SLOT + 2)
      bytes.set(new Uint8Array(cipher), i * SLOT + 14)
    }
    file.write(bytes, { at: first * SLOT })
    file.flush()
  },

  async read(key, file, numbers) {
    const open = (number) => {
      file.read(slot, { at: number * SLOT })
      const cipher = slot.subarray(14, 14 + slot[0] * 256 + slot[1])
      return crypto.subtle.decrypt({ name: 'AES-GCM', iv: slot.subarray(2, 14) }, key, cipher)
    }
    return `[${(await Promise.all(numbers.map(open))).map((plain) => decoder.decode(plain))}]`
  },

  /** Leaves room for the next inserts, since a file that grows takes longer to flush. */
  close(_key, file) {
    file.write(new Uint8Array(SPARE_SLOTS * SLOT), { at: file.getSize() })
    file.flush()
    file.close()
  },
}

addEventListener('message', async ({ data: [name, ...args] }) => {
  try {
    postMessage(await methods[name](...(await opened), ...args))
  } catch (error) {
    reportError(error)
  }
})
