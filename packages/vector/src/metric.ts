/**
 * Both similarity functions are Euclidean distance underneath: cosine is that between vectors of length 1, where
 * d² = 2 - 2 cos. So one kernel, one error bound and one k-means serve both.
 */
import type { SimilarityFunction } from '@coffer/protocol'
import { instantiateKernels, type Kernels } from './kernels.ts'

let kernels: Kernels | undefined
let elements: Float32Array

/** Puts two vectors of one length where the kernel reads them, and gives the bytes that each takes there. */
function place(a: Float32Array, b: Float32Array): number {
  if (!kernels) {
    kernels = instantiateKernels()
    elements = new Float32Array(kernels.memory.buffer)
  }
  const width = Math.ceil(a.length / 4) * 4
  elements[width - 3] = elements[width - 2] = elements[width - 1] = 0
  elements[2 * width - 3] = elements[2 * width - 2] = elements[2 * width - 1] = 0
  elements.set(a)
  elements.set(b, width)
  return width * 4
}

/** Of the second of the two vectors that were placed last. */
const lengthOfPlaced = (bytes: number) => Math.sqrt(kernels!.precise(bytes, 0, 1))

/** What a vector is multiplied by before distances are measured. */
export const factorOf = (metric: SimilarityFunction, vector: Float32Array) =>
  metric === 'cosine' ? 1 / lengthOfPlaced(place(vector, vector)) : 1

/** Measures at full precision, in doubles. */
export function distanceFrom(metric: SimilarityFunction, query: Float32Array): (vector: Float32Array) => number {
  const queryFactor = factorOf(metric, query)
  return (vector) => {
    const bytes = place(query, vector)
    const factor = metric === 'cosine' ? 1 / lengthOfPlaced(bytes) : 1
    return Math.sqrt(kernels!.precise(bytes, queryFactor, factor))
  }
}

/** (1 + cos) / 2, or 1 / (1 + d²). */
export const scoreOf = (metric: SimilarityFunction, distance: number) =>
  metric === 'cosine' ? Math.max(0, 1 - (distance * distance) / 4) : 1 / (1 + distance * distance)
