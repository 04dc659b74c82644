import { parseBucket } from './parse-bucket.ts'

/** Throws the error that running the text would begin with, if its syntax is wrong. */
export function checkBucket(text: string): void {
  parseBucket(text)
}
