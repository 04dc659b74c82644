/** A result as arrays of values, in the order of its columns. */
export async function sqlRows(db, text, params?, options?) {
  const { data, meta } = await db.sql(text, params, options)
  return data.map((row) => meta.columns.map((name) => row[name]))
}

/** The values of a result's first column. */
export const sqlColumn = async (db, text, params?) => (await sqlRows(db, text, params)).map(([value]) => value)
