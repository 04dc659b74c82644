import { memoryFile } from '@coffer/vault/storage/memory-storage'
import { checkedFile } from '@coffer/vault/storage/storage'

const contentOf = (file) => {
  const bytes = new Uint8Array(file.size())
  file.read(bytes, 0)
  return bytes
}

/**
 * Files in memory that can fail as real ones do.
 *
 * `fault(operation, name)` is asked before each read, write, truncate and flush, and may answer `'fail'` or `'short'`.
 * `quota` limits the files' total size. `afterPowerCut(random)` gives the storage that a power cut now could leave: all
 * that was flushed, and of each later write nothing, a part or the whole.
 */
export function faultyStorage(contents = new Map()) {
  const files = new Map()
  function add(name, bytes) {
    const file = memoryFile()
    file.write(bytes, 0)
    files.set(name, { file, flushed: bytes, unflushed: [] })
  }
  for (const [name, bytes] of contents) add(name, bytes)

  const storage = {
    kind: 'memory',
    quota: Number.POSITIVE_INFINITY,
    fault: () => undefined,
    used: () => [...files.values()].reduce((sum, { file }) => sum + file.size(), 0),
    list: async () => [...files.keys()],
    remove: async (name) => void files.delete(name),
    usage: async () => ({ quota: null, persistent: false }),

    async open(name) {
      if (!files.has(name)) add(name, new Uint8Array(0))
      const state = files.get(name)
      const { file } = state
      function isShort(operation, end = 0) {
        const fault = storage.fault(operation, name)
        if (fault === 'fail' || (fault && !/read|write/.test(operation))) throw new Error('EIO: i/o error')
        if (end > file.size() && storage.used() + end - file.size() > storage.quota)
          throw new DOMException('No space', 'QuotaExceededError')
        return fault === 'short'
      }
      return checkedFile(name, {
        ...file,
        read: (into, at) => file.read(isShort('read') ? into.subarray(0, (into.length + 1) >> 1) : into, at),
        write(all, at) {
          const bytes = all.slice(0, isShort('write', at + all.length) ? all.length >> 1 : undefined)
          state.unflushed.push({ bytes, at })
          return file.write(bytes, at)
        },
        truncate(size) {
          isShort('truncate', size)
          state.unflushed.push({ size })
          file.truncate(size)
        },
        flush() {
          isShort('flush')
          Object.assign(state, { flushed: contentOf(file), unflushed: [] })
        },
      })
    },

    /** What is left if the process dies and the machine does not. */
    afterKill: () => faultyStorage(new Map([...files].map(([name, { file }]) => [name, contentOf(file)]))),

    afterPowerCut(random) {
      const left = new Map()
      for (const [name, { flushed, unflushed }] of files) {
        const file = memoryFile()
        file.write(flushed, 0)
        for (const { bytes, at, size } of unflushed) {
          const luck = random()
          if (luck < 0.3) continue
          if (bytes) file.write(luck < 0.6 ? bytes.subarray(0, Math.floor(random() * bytes.length)) : bytes, at)
          else file.truncate(size)
        }
        left.set(name, contentOf(file))
      }
      return faultyStorage(left)
    },
  }
  return storage
}
