import type { VectorIndex, VectorSearchQuery } from 'cofferdb'
import { useState } from 'react'
import { recordTitle } from '../records/record-title.ts'
import { useRead } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { SelectField, TextField } from '../ui/field.tsx'
import { type FormValues, submitting } from '../ui/form-values.ts'
import { Section } from '../ui/layout.tsx'
import { useAction } from '../ui/use-action.ts'
import { NeighboursTable } from './neighbours-table.tsx'
import { searchIn } from './similar-records.tsx'

export function FindSimilar({ index }: { index: VectorIndex }) {
  const [asked, setAsked] = useState<Partial<VectorSearchQuery>>()
  const parsing = useAction()
  const records =
    useRead((read) => read.records.find({ labels: [index.label], limit: 100, total: false }), [index.label]).data
      ?.data ?? []
  const { data, error } = useRead(
    async (read) => asked && read.ai.search({ ...searchIn(index), ...asked }),
    [index.id, asked],
  )
  const managed = index.sourceType === 'managed'

  const search = (values: FormValues) =>
    parsing.run(() => {
      const typed = values.text('vector')
      if (!typed) setAsked({ similarTo: values.raw('record') })
      else setAsked(managed ? { query: typed } : { queryVector: values.json('vector') })
    })

  return (
    <Section title={`Find similar in ${index.label}`} about="Any record’s Similar tab does the same.">
      <form className="inline-form" onSubmit={submitting(search)}>
        <SelectField
          name="record"
          label="Like this record"
          options={records.map((record) => [record.__id, recordTitle(record)])}
        />
        <TextField
          name="vector"
          label={managed ? 'Or like this text' : 'Or near this vector'}
          placeholder={managed ? '' : `[0.2, 0.9, …] with ${index.dimensions} numbers`}
        />
        <Button type="submit" variant="primary">
          Find similar
        </Button>
      </form>
      <NeighboursTable result={data} error={parsing.error ?? error} property={index.propertyName} />
    </Section>
  )
}
