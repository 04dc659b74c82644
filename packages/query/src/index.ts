export * from './plan/build.ts'
export type * from './plan/expression.ts'
export type * from './plan/mutation.ts'
export type * from './plan/query.ts'
