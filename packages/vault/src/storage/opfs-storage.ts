import { checkedFile, type Storage, storageError } from './storage.ts'

/** TypeScript has this only in its worker library, which cannot be loaded beside the DOM's. */
interface SyncAccessHandle {
  read(into: Uint8Array, options: { at: number }): number
  write(bytes: Uint8Array, options: { at: number }): number
  truncate(size: number): void
  flush(): void
  getSize(): number
  close(): void
}

type WorkerFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccessHandle> }

const HELD_FILE_PATIENCE_MS = 10_000

/** Chromium never answers `createSyncAccessHandle` if the file's own handle is garbage-collected meanwhile. */
const opening = new Set<WorkerFileHandle>()

/** Works in a dedicated worker only. */
export function opfsStorage(directory: FileSystemDirectoryHandle): Storage {
  return {
    kind: 'opfs',
    open: (name) =>
      whenReleased(`open ${name}`, async () => {
        const file = (await directory.getFileHandle(name, { create: true })) as WorkerFileHandle
        opening.add(file)
        const handle = await file.createSyncAccessHandle().finally(() => opening.delete(file))
        return checkedFile(name, {
          read: (into, at) => handle.read(into, { at }),
          write: (bytes, at) => handle.write(bytes, { at }),
          truncate: (size) => handle.truncate(size),
          flush: () => handle.flush(),
          size: () => handle.getSize(),
          close: () => handle.close(),
        })
      }),
    remove: (name) =>
      whenReleased(`remove ${name}`, () =>
        directory.removeEntry(name).catch((error: DOMException) => {
          if (error.name !== 'NotFoundError') throw error
        }),
      ),
    list: () =>
      whenReleased('list the files', async () => {
        const names: string[] = []
        for await (const name of directory.keys()) names.push(name)
        return names
      }),
    async usage() {
      const [estimate, persistent] = await Promise.all([navigator.storage.estimate(), navigator.storage.persisted()])
      return { quota: estimate.quota ?? null, persistent }
    },
  }
}

/** A worker that has just ended can keep its handles for a moment after its lock is gone. */
async function whenReleased<T>(doing: string, action: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + HELD_FILE_PATIENCE_MS
  for (let wait = 5; ; wait = Math.min(wait * 2, 200)) {
    try {
      return await action()
    } catch (error) {
      const held = /^(NoModificationAllowed|InvalidState)Error$/.test((error as DOMException).name)
      if (!held || Date.now() > deadline) throw storageError(error, doing)
      await new Promise((resolve) => setTimeout(resolve, wait))
    }
  }
}
