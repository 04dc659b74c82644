import {
  type AnyTables,
  type Database,
  describeType,
  expectName,
  expectObject,
  expectText,
  invalid,
  type OpenOptions,
  type PlaceOptions,
  type RestoreOptions,
} from '@coffer/protocol'
import { PLACE_OPTIONS } from './check-options.ts'
import { openDatabase } from './open-database.ts'
import type { Platform } from './platform.ts'

export interface Library {
  open<Tables = AnyTables>(name: string, options?: OpenOptions<NoInfer<Tables>>): Promise<Database<Tables>>
  destroy(name: string, options?: PlaceOptions): Promise<void>
  restore(name: string, backup: Blob | Uint8Array | ArrayBuffer, options: RestoreOptions): Promise<void>
  listDatabases(options?: PlaceOptions): Promise<string[]>
}

/** @internal */
export function createLibrary(platform: Platform): Library {
  const databasesAt = (options: PlaceOptions = {}, ...others: string[]) =>
    platform.databases(expectObject(options, 'options', [...PLACE_OPTIONS, ...others]))

  return {
    open: (name, options) => openDatabase(platform, name, options),
    // The options of `open` are often passed along as they are, passphrase and all.
    destroy: async (name, options) => databasesAt(options, 'passphrase').destroy(expectName(name, 'name')),
    restore: async (name, backup, options) =>
      databasesAt(options, 'passphrase').restore(
        expectName(name, 'name'),
        toBlob(backup),
        expectText(options?.passphrase, 'passphrase'),
      ),
    listDatabases: async (options) => (await databasesAt(options, 'passphrase').list()).sort(),
  }
}

function toBlob(backup: unknown): Blob {
  if (backup instanceof Blob) return backup
  if (backup instanceof ArrayBuffer || ArrayBuffer.isView(backup)) return new Blob([backup as BlobPart])
  throw invalid(`The backup must be a Blob or bytes, not ${describeType(backup)}`, { path: 'backup' })
}
