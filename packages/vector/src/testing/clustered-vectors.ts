import { seededRandom } from '../seeded-random.ts'

const LATENT = 64
const MIXED = 4
const NOISE = 0.3

export interface ClusterOptions {
  dimensions: number
  clusters?: number
  /** The same seed gives the same clusters. */
  seed?: number
}

/**
 * Stand-ins for embeddings, as docs/vectors.md describes them. Vector `n` is the same whenever it is asked for, and
 * any `n` will do, so queries are simply numbers that were not stored.
 */
export function clusteredVectors({ dimensions, clusters = 1000, seed = 1 }: ClusterOptions) {
  const random = seededRandom(-seed)
  const centres = Array.from({ length: clusters }, () => Float64Array.from({ length: LATENT }, () => normal(random)))
  const sources = Uint8Array.from({ length: dimensions * MIXED }, () => random() * LATENT)
  const weights = Float64Array.from(sources, () => normal(random) / Math.sqrt(MIXED))
  const streamOf = (n: number) => seededRandom(seed * 0x1000000 + n)
  const pickCluster = (draw: () => number) => Math.floor(clusters * draw() ** 1.5)

  return {
    clusterOf: (n: number) => pickCluster(streamOf(n)),
    vector(n: number): Float32Array {
      const draw = streamOf(n)
      const latent = centres[pickCluster(draw)]!.map((centre) => centre + normal(draw))
      const vector = new Float32Array(dimensions)
      for (let i = 0; i < dimensions; i++) {
        let sum = NOISE * Math.sqrt(12) * (draw() - 0.5)
        for (let j = i * MIXED; j < (i + 1) * MIXED; j++) sum += weights[j]! * latent[sources[j]!]!
        vector[i] = sum
      }
      return vector
    },
  }
}

const normal = (random: () => number) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
