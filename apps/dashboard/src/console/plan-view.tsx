import type { Explanation } from 'cofferdb'
import { Scroll, Section } from '../ui/layout.tsx'
import { ListTable } from '../ui/list-table.tsx'
import { Badge } from '../ui/notice.tsx'
import { formatCount, plural } from '../values/format.ts'

export function PlanView({ plan }: { plan: Explanation }) {
  return (
    <Scroll label="Plan" className="padded">
      <Section
        title={`Opens at most ${plural(plan.opens, 'record')}`}
        about="Opening a record means decrypting it. An index on a field in the conditions spares most of that."
      >
        <ListTable
          label="Scans"
          rows={plan.scans}
          rowKey={(_scan, position) => position}
          columns={{
            Collection: (scan) => scan.collection,
            Index: ({ index }) =>
              index ? <Badge tone="good">{index.join(', ')}</Badge> : <Badge>None: a full scan</Badge>,
            Candidates: (scan) => formatCount(scan.candidates),
            Opens: (scan) => formatCount(scan.opens),
          }}
        />
      </Section>
    </Scroll>
  )
}
