import fs from 'node:fs'
import { join } from 'node:path'
import { checkedFile, type Storage, storageError } from './storage.ts'

export function nodeStorage(folder: string): Storage {
  async function attempt<T>(doing: string, action: () => T): Promise<T> {
    try {
      return action()
    } catch (error) {
      throw storageError(error, doing)
    }
  }

  return {
    kind: 'file',
    open: (name) =>
      attempt(`open ${name}`, () => {
        const path = join(folder, name)
        const isNew = !fs.existsSync(path)
        if (isNew) fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
        const fd = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT, 0o600)
        if (isNew) flushFolder(folder)
        return checkedFile(name, {
          read: (into, at) => fs.readSync(fd, into, 0, into.length, at),
          write: (bytes, at) => fs.writeSync(fd, bytes, 0, bytes.length, at),
          truncate: (size) => fs.ftruncateSync(fd, size),
          flush: () => fs.fdatasyncSync(fd),
          size: () => fs.fstatSync(fd).size,
          close: () => fs.closeSync(fd),
        })
      }),
    remove: (name) => attempt(`remove ${name}`, () => fs.rmSync(join(folder, name), { force: true })),
    list: () => attempt('list the files', () => (fs.existsSync(folder) ? fs.readdirSync(folder) : [])),
    usage: () =>
      attempt('measure the disk', () => {
        const disk = fs.statfsSync(folder)
        return { quota: disk.bavail * disk.bsize, persistent: true }
      }),
  }
}

/** Makes a new file's name survive a power cut. Windows cannot open a folder, and does not need to. */
function flushFolder(folder: string): void {
  if (process.platform === 'win32') return
  const fd = fs.openSync(folder, 'r')
  try {
    fs.fsyncSync(fd)
  } finally {
    fs.closeSync(fd)
  }
}
