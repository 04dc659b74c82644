import type { Body, Change, TableRef } from '../rows/row.ts'
import type { AuditEvent } from './commit-record.ts'

/** A commit, as those who follow it see it. */
export interface Committed {
  /** Its number in the trail, that of its first event, and its time in epoch milliseconds. */
  readonly commit: number
  readonly sequence: number
  readonly time: number
  /** Each has the row as it was and as it is. */
  readonly changes: readonly Change[]
  /** Tables that have changed in more rows than `changes` has: those of a write that was staged in parts. */
  readonly unlisted: readonly TableRef[]
  readonly events: readonly AuditEvent[]
  /** Side files were erased, and derived state in memory must keep no trace of what was removed. */
  readonly scrubbed: boolean
  /** What a change wrote. Only while the listener runs. */
  bodyOf(change: Change): Body | undefined
}
