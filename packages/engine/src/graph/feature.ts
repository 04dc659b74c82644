import type { Feature } from '../calls/feature.ts'
import { followRecords } from './follow-records.ts'
import { LINK } from './link-table.ts'

export const feature: Feature = {
  kinds: [LINK],
  onChange: followRecords,
}
