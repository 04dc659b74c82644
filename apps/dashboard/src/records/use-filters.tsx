import type { CollectionInfo } from 'cofferdb'
import { useState } from 'react'
import { hiddenFields } from '../collections/fields-of.ts'
import type { Column } from '../grid/columns.ts'
import { useSession } from '../shell/session.ts'
import { useDebounced } from '../ui/use-debounced.ts'
import { FilterRow } from './filter-row.tsx'
import { type Filter, whereOf } from './filters.ts'

const TYPING_MS = 200

/** The record browser's search box and filter rows, and the where object that they spell. */
export function useFilters(collection: CollectionInfo, columns: readonly Column[]) {
  const [filters, setFilters] = useState<Filter[]>([])
  const [search, setSearch] = useState('')
  const settledFilters = useDebounced(filters, TYPING_MS)
  const settledSearch = useDebounced(search, TYPING_MS)
  const hidden = hiddenFields(collection, useSession().visibility)
  const analyzed = collection.fields
    .filter(({ name, analyzed }) => analyzed && !hidden.includes(name))
    .map(({ name }) => name)
  const fields = columns.map(({ name }) => name)

  function spell() {
    try {
      return { where: whereOf(settledFilters, columns, settledSearch, analyzed) }
    } catch (error) {
      return { error }
    }
  }

  return {
    ...spell(),
    add: () =>
      setFilters([...filters, { key: (filters.at(-1)?.key ?? 0) + 1, field: fields[0]!, operator: '$eq', text: '' }]),
    clear() {
      setFilters([])
      setSearch('')
    },
    searchBox: analyzed.length > 0 && (
      <input
        className="control search-box"
        type="search"
        aria-label="Search"
        placeholder={`Search ${analyzed.join(', ')}`}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
    ),
    rows: filters.map((filter, position) => (
      <FilterRow
        key={filter.key}
        filter={filter}
        first={position === 0}
        fields={fields}
        onChange={(changed) => setFilters(filters.with(position, changed))}
        onRemove={() => setFilters(filters.toSpliced(position, 1))}
      />
    )),
  }
}
