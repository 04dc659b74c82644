import type { Feature } from '../calls/feature.ts'
import { task } from '../calls/method.ts'
import { runBucket } from './run-bucket.ts'

export const feature: Feature = { methods: { bucket: task('any', runBucket) } }
