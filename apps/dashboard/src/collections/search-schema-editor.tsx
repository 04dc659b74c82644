import type { CollectionInfo } from 'cofferdb'
import { useState } from 'react'
import { useRead, useSession } from '../shell/session.ts'
import { Button } from '../ui/button.tsx'
import { Checkbox, CodeField } from '../ui/field.tsx'
import { type FormValues, splitList, submitting } from '../ui/form-values.ts'
import { Page, Section } from '../ui/layout.tsx'
import { ErrorNotice } from '../ui/notice.tsx'
import { useOverlays } from '../ui/overlays.tsx'
import { useAction } from '../ui/use-action.ts'
import { type FieldRule, FieldRules, saysSomething } from './field-rules.tsx'
import { fieldsOf } from './fields-of.ts'

type Indexes = CollectionInfo['indexes']

const singles = (indexes: Indexes) => indexes.filter((index) => typeof index === 'string')
const compoundText = (indexes: Indexes) =>
  indexes.flatMap((index) => (typeof index === 'string' ? [] : index.join(', '))).join('\n')
const parseCompounds = (text: string) =>
  text
    .split('\n')
    .map(splitList)
    .filter((paths) => paths.length > 0)

function rulesOf({ fields, indexes, unique }: CollectionInfo, seen: string[]): FieldRule[] {
  const names = new Set([...seen, ...fields.map(({ name }) => name), ...singles(indexes), ...singles(unique)])
  return [...names].map((name) => {
    const field = fields.find((candidate) => candidate.name === name)
    return { ...field, name, indexed: field?.indexed || indexes.includes(name), unique: unique.includes(name) }
  })
}

export function SearchSchemaEditor({ collection }: { collection: CollectionInfo }) {
  const { db } = useSession()
  const { toast } = useOverlays()
  const { busy, error, run } = useAction()
  const sample = useRead(
    (read) => read.records.find({ labels: [collection.id], limit: 200, total: false }),
    [collection.id],
  ).data
  const [draft, setDraft] = useState<FieldRule[]>()
  if (!sample) return null
  const rules = draft ?? rulesOf(collection, fieldsOf(collection, sample.data))
  const marked = (flag: 'indexed' | 'unique') => rules.filter((rule) => rule[flag]).map(({ name }) => name)

  const save = (values: FormValues) =>
    run(async () => {
      await db.collections.upsert(collection.id, {
        indexes: [...marked('indexed'), ...parseCompounds(values.raw('indexes'))],
        unique: [...marked('unique'), ...parseCompounds(values.raw('unique'))],
        fields: rules.map(({ name, analyzed, visibility }) => ({ name, analyzed, visibility })).filter(saysSomething),
        history: values.has('history'),
      })
      toast('Search schema saved')
    })

  return (
    <Page>
      <form onSubmit={submitting(save)}>
        <Section
          title="Fields"
          about="Any field can be queried; an index makes it quicker. Full text allows MATCH. A handle sees only the fields at or below its visibility."
        >
          <FieldRules rules={rules} flags={['indexed', 'unique', 'analyzed']} onChange={setDraft} />
          <div className="field-grid">
            <CodeField
              name="indexes"
              label="Compound indexes"
              rows={2}
              defaultValue={compoundText(collection.indexes)}
              hint="One on each line, such as: status, amount"
            />
            <CodeField
              name="unique"
              label="Unique combinations"
              rows={2}
              defaultValue={compoundText(collection.unique)}
              hint="One on each line"
            />
          </div>
          <Checkbox name="history" label="Keep earlier versions of each record" defaultChecked={collection.history} />
          <ErrorNotice error={error} />
          <div>
            <Button type="submit" variant="primary" busy={busy}>
              Save search schema
            </Button>
          </div>
        </Section>
      </form>
    </Page>
  )
}
