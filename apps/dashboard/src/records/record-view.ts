import type { CofferRecord, CollectionInfo } from 'cofferdb'

/** What each tab of the record panel is given. */
export interface RecordViewProps {
  record: CofferRecord
  collection: CollectionInfo
}
