import type { Feature } from './calls/feature.ts'
import type { Method } from './calls/method.ts'
import { transactionMethods } from './calls/transaction-methods.ts'

/** Each folder that has a `feature.ts`, in the order of their names. */
export const features: readonly Feature[] = Object.values(
  import.meta.glob<Feature>(['./*/feature.ts', '!./calls/feature.ts'], { eager: true, import: 'feature' }),
)

export const methods: ReadonlyMap<string, Method> = new Map(
  [transactionMethods, ...features.map((feature) => feature.methods ?? {})].flatMap((own) => Object.entries(own)),
)
