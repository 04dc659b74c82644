import type { Feature } from '../calls/feature.ts'
import { INDEX_KIND } from './index-definition.ts'
import { VECTOR_KIND } from './vector-rows.ts'

export const feature: Feature = { kinds: [INDEX_KIND, VECTOR_KIND] }
