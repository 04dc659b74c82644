import { type Database, listDatabases, open } from 'cofferdb'
import type { SyncOptions } from 'cofferdb/sync'

export interface Note {
  title: string
  body: string
}

interface Tables {
  notes: Note
  settings: { options: SyncOptions }
}

export type NotesDatabase = Database<Tables>

export const hasNotes = async () => (await listDatabases()).includes('notes')

/** The first call creates the database. After that, another passphrase gives WRONG_KEY. */
export function openNotes(passphrase: string): Promise<NotesDatabase> {
  return open<Tables>('notes', {
    passphrase,
    collections: {
      notes: {
        fields: [
          { name: 'title', analyzed: true },
          { name: 'body', analyzed: true },
        ],
      },
      settings: { fields: [{ name: 'options', visibility: 'PRIVATE' }] },
    },
  })
}

/** The notes in which each word typed begins a word of the title or the body, last edited first. */
export function findNotes(db: NotesDatabase, search: string) {
  const words = search.match(/[\p{L}\p{N}]+/gu) ?? []
  const $and = words.map((word) => ({ $or: [{ title: { $match: `${word}*` } }, { body: { $match: `${word}*` } }] }))
  return db.collection('notes').find({ where: words.length > 0 ? { $and } : {}, orderBy: { __updated: 'desc' } })
}
