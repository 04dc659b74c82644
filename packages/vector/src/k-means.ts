import { Centroids } from './centroids.ts'
import type { CodeTable } from './code-table.ts'

/** Work that stops at each `yield`, a millisecond or so apart, so that its driver can let other work in. */
export type Sliced<T> = Generator<void, T>

const ROUNDS = 8
/** A cluster with less than this share of the mean size is given up, and the largest is split in its place. */
const STARVED = 1 / 6
const NUDGE = 0.02

/** Lloyd's algorithm on a sample of slots in random order. A slot that changes meanwhile only blurs the result. */
export function* kMeans(codes: CodeTable, sample: ArrayLike<number>, count: number): Sliced<Centroids> {
  const centroids = new Centroids(codes.dimensions, count)
  const clusters = Array.from({ length: count }, (_, list): Cluster => {
    const cluster = { centre: new Float64Array(codes.dimensions), members: [sample[list]!] }
    moveToMean(codes, cluster)
    centroids.table.set(list, cluster.centre)
    return cluster
  })
  for (let round = 1; round <= ROUNDS; round++) {
    for (const cluster of clusters) cluster.members = []
    for (let i = 0; i < sample.length; i++) {
      clusters[centroids.nearest(codes, sample[i]!).list]!.members.push(sample[i]!)
      if (i % 32 === 0) yield
    }
    for (const cluster of clusters) {
      if (cluster.members.length > 0) moveToMean(codes, cluster)
      yield
    }
    if (round < ROUNDS - 1) splitLargest(codes, clusters, (STARVED * sample.length) / count)
    for (const [list, { centre }] of clusters.entries()) centroids.table.set(list, centre)
  }
  return centroids
}

interface Cluster {
  readonly centre: Float64Array
  members: number[]
}

function moveToMean(codes: CodeTable, { centre, members }: Cluster): void {
  centre.fill(0)
  for (const slot of members) codes.addTo(centre, slot)
  for (let i = 0; i < centre.length; i++) centre[i]! /= members.length
}

/**
 * In many dimensions a lone point attracts nothing but itself, so a starved cluster is not restarted from one.
 * The largest cluster's centre is nudged both ways along the line to one of its members, which cuts it in two.
 */
function splitLargest(codes: CodeTable, clusters: readonly Cluster[], fewest: number): void {
  const member = new Float64Array(codes.dimensions)
  for (const starved of clusters.filter(({ members }) => members.length < fewest)) {
    const largest = clusters.reduce((a, b) => (b.members.length > a.members.length ? b : a))
    codes.addTo(member.fill(0), largest.members[0]!)
    for (let i = 0; i < member.length; i++) {
      const nudge = NUDGE * (member[i]! - largest.centre[i]!)
      starved.centre[i] = largest.centre[i]! + nudge
      largest.centre[i]! -= nudge
    }
    starved.members = largest.members.splice(0, largest.members.length / 2)
  }
}
