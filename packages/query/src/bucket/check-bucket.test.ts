import { expect, test } from 'vitest'
import { checkBucket } from './check-bucket.ts'
import { csvFilesRead } from './csv-files-read.ts'

test('a check of syntax needs neither a database nor parameters, and points at the fault', () => {
  expect(() => checkBucket('get head(?) from Anything where a in ?; # fine\nprint ?')).not.toThrow()
  expect(() => checkBucket('show buckets;\n  gte * from A')).toThrow(
    expect.objectContaining({
      code: 'SYNTAX_ERROR',
      details: { line: 2, column: 3 },
      message: expect.stringContaining('Did you mean'),
    }),
  )
})

test('the files to pass are those read before the text writes them', () => {
  const text = `
    print "csv(\\"no.csv\\")"; export A to csv("made.csv");
    bulk { create bucket B from csv("made.csv") create bucket C from csv("given.csv") }
    create bucket D from csv(?)`
  expect(csvFilesRead(text, ['asked.csv'])).toEqual(['given.csv', 'asked.csv'])
})

test('a list may have more members than a call may have arguments', () => {
  expect(() => checkBucket(`insert into B (list: [${'1,'.repeat(150_000)}])`)).not.toThrow()
})
