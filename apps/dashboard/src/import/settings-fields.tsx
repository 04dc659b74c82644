import { SelectField, TextField } from '../ui/field.tsx'
import type { ImportSettings } from './import-settings.ts'

export function SettingsFields({
  settings,
  onChange,
}: {
  settings: ImportSettings
  onChange(settings: ImportSettings): void
}) {
  const bind = (name: Exclude<keyof ImportSettings, 'header'>) => ({
    value: settings[name],
    onChange: ({ target }: { target: { value: string } }) => onChange({ ...settings, [name]: target.value }),
  })
  return (
    <div className="field-grid">
      <TextField label="Into collection" placeholder="As named in the file" {...bind('label')} />
      <SelectField
        label="Format"
        options={[
          ['json', 'JSON or JSON Lines'],
          ['csv', 'CSV or TSV'],
        ]}
        {...bind('format')}
      />
      {settings.format === 'json' ? (
        <SelectField
          label="Nested objects"
          options={[
            ['link', 'Become linked records'],
            ['keep', 'Stay inside the record'],
          ]}
          {...bind('nested')}
        />
      ) : (
        <>
          <SelectField
            label="First row"
            options={['Names the columns', 'Is data']}
            value={settings.header ? 'Names the columns' : 'Is data'}
            onChange={({ target }) => onChange({ ...settings, header: target.selectedIndex === 0 })}
          />
          <SelectField
            label="Dates"
            options={[
              ['', 'Leave as written'],
              ['dmy', 'Day, month, year'],
              ['mdy', 'Month, day, year'],
              ['ymd', 'Year, month, day'],
            ]}
            {...bind('dateOrder')}
          />
        </>
      )}
      <TextField label="Merge by" placeholder="Fields, such as email" {...bind('mergeBy')} />
    </div>
  )
}
