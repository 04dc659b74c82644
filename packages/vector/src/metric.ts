/**
 * Both similarity functions are Euclidean distance underneath: cosine is that between vectors of length 1, where
 * d² = 2 - 2 cos. So one kernel, one error bound and one k-means serve both.
 */
import type { SimilarityFunction } from '@coffer/protocol'

function lengthOf(vector: Float32Array): number {
  let squared = 0
  for (let i = 0; i < vector.length; i++) squared += vector[i]! * vector[i]!
  return Math.sqrt(squared)
}

/** What a vector is multiplied by before distances are measured. */
export const factorOf = (metric: SimilarityFunction, vector: Float32Array) =>
  metric === 'cosine' ? 1 / lengthOf(vector) : 1

/** Measures at full precision, in doubles. */
export function distanceFrom(metric: SimilarityFunction, query: Float32Array): (vector: Float32Array) => number {
  const queryFactor = factorOf(metric, query)
  return (vector) => distance(query, queryFactor, vector, factorOf(metric, vector))
}

function distance(a: Float32Array, aFactor: number, b: Float32Array, bFactor: number): number {
  let squared = 0
  for (let i = 0; i < a.length; i++) {
    const gap = a[i]! * aFactor - b[i]! * bFactor
    squared += gap * gap
  }
  return Math.sqrt(squared)
}

/** (1 + cos) / 2, or 1 / (1 + d²). */
export const scoreOf = (metric: SimilarityFunction, distance: number) =>
  metric === 'cosine' ? Math.max(0, 1 - (distance * distance) / 4) : 1 / (1 + distance * distance)
