import type { Sqlite } from '@coffer/vault'

/**
 * Texts by number, in an FTS5 table of an in-memory database. They come folded, so the tokenizer only splits at
 * spaces. The table keeps its texts: without them FTS5 cannot correct BM25's totals after a delete.
 */
export class FtsTable {
  readonly #sqlite: Sqlite
  readonly #database: InstanceType<Sqlite['oo1']['DB']>

  constructor(sqlite: Sqlite, image?: readonly Uint8Array[]) {
    this.#sqlite = sqlite
    this.#database = new sqlite.oo1.DB(':memory:')
    if (image) this.#restore(image)
    this.#database.exec(`PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;
      CREATE VIRTUAL TABLE IF NOT EXISTS texts USING fts5(body, tokenize = 'ascii')`)
  }

  keys(): number[] {
    return this.#selectJson('SELECT json_group_array(id) FROM texts_docsize')
  }

  add(texts: [key: number, text: string][]): void {
    const sql = 'INSERT INTO texts(rowid, body) SELECT value ->> 0, value ->> 1 FROM json_each(?)'
    this.#database.exec(sql, { bind: [JSON.stringify(texts)] })
  }

  remove(keys: number[]): void {
    const sql = 'DELETE FROM texts WHERE rowid IN (SELECT value FROM json_each(?))'
    this.#database.exec(sql, { bind: [JSON.stringify(keys)] })
  }

  /** Best first. FTS5 ranks by negated BM25. */
  search(expression: string): [key: number, score: number][] {
    return this.#selectJson(
      `WITH hits AS MATERIALIZED (SELECT rowid AS key, -rank AS score FROM texts(?))
       SELECT json_group_array(json_array(key, score) ORDER BY score DESC, key) FROM hits`,
      [expression],
    )
  }

  image(): Uint8Array {
    return this.#sqlite.capi.sqlite3_js_db_export(this.#database)
  }

  close(): void {
    this.#database.close()
  }

  #selectJson<T>(sql: string, bind?: string[]): T {
    return JSON.parse(this.#database.selectValue(sql, bind) as string)
  }

  #restore(blocks: readonly Uint8Array[]): void {
    const { capi, wasm } = this.#sqlite
    const size = blocks.reduce((sum, block) => sum + block.length, 0)
    const start = wasm.alloc(size)
    let at = Number(start)
    for (const block of blocks) {
      wasm.heap8u().set(block, at)
      at += block.length
    }
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE
    this.#database.checkRc(capi.sqlite3_deserialize(this.#database, 'main', start, size, size, flags))
  }
}
