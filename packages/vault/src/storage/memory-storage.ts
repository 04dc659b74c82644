import { checkedFile, type RawFile, type Storage } from './storage.ts'

export function memoryStorage(): Storage {
  const files = new Map<string, RawFile>()
  return {
    kind: 'memory',
    async open(name) {
      if (!files.has(name)) files.set(name, memoryFile())
      return checkedFile(name, files.get(name)!)
    },
    async remove(name) {
      files.delete(name)
    },
    list: async () => [...files.keys()],
    usage: async () => ({ quota: null, persistent: false }),
  }
}

export function memoryFile(): RawFile {
  let buffer = new Uint8Array(0)
  let size = 0

  function resize(next: number) {
    if (next > buffer.length) {
      const larger = new Uint8Array(Math.max(next, Math.floor(buffer.length * 1.5)))
      larger.set(buffer.subarray(0, size))
      buffer = larger
    }
    buffer.fill(0, next, size)
    size = next
  }

  return {
    read(into, at) {
      const part = buffer.subarray(at, Math.min(size, at + into.length))
      into.set(part)
      return part.length
    },
    write(bytes, at) {
      if (at + bytes.length > size) resize(at + bytes.length)
      buffer.set(bytes, at)
      return bytes.length
    },
    truncate: resize,
    size: () => size,
    flush() {},
    close() {},
  }
}
