import type { Path } from '@coffer/protocol'
import { pathsNamed } from '../access/field-paths.ts'
import { definitionOf } from '../collections/index.ts'
import type { View } from '../store/view.ts'

/** What no delivery may hold, whoever made the write. */
export const nonPublicPaths = (view: View, workspace: string, collection: string): Path[] =>
  (definitionOf(view, workspace, collection)?.fields ?? [])
    .filter(({ visibility }) => visibility !== undefined && visibility !== 'PUBLIC')
    .flatMap(({ name }) => pathsNamed(name))
