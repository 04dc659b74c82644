import type { CodeTable } from './code-table.ts'
import { InvertedLists, TUNED_COUNT } from './inverted-lists.ts'
import { kMeans, type Sliced } from './k-means.ts'
import { lowest } from './lowest.ts'
import { seededRandom } from './seeded-random.ts'

const SAMPLES_PER_LIST = 40
const TRIAL_QUERIES = 160
/** Above the 0.95 that is promised, since real queries are less like the stored vectors than trial ones are. */
const TRIAL_RECALL = 0.985
const FEWEST_PROBES = 4
const WITHIN_RADIUS = 0.995
const WITHIN_SLACK = 0.997
const SCAN_SLICE = 8192

/**
 * Makes lists for the slots that `liveSlots` gives. From the call of `follow` on, the caller must add to the new lists
 * and remove from them as the table changes.
 */
export function* trainLists(
  codes: CodeTable,
  liveSlots: () => Int32Array,
  follow: (lists: InvertedLists) => void,
): Sliced<InvertedLists> {
  const slots = shuffled(liveSlots())
  const count = Math.ceil(1.5 * Math.sqrt(slots.length))
  // Trial queries are kept out of the sample: a centroid that one had pulled its way would flatter the lists.
  const trials = slots.subarray(0, Math.min(TRIAL_QUERIES, slots.length / 4))
  const sample = slots.subarray(trials.length, trials.length + count * SAMPLES_PER_LIST)
  const centroids = yield* kMeans(codes, sample, count)

  const tuning = {
    trainedOn: slots.length,
    probes: count,
    radius: Number.POSITIVE_INFINITY,
    slack: Math.PI,
    newcomers: 0,
  }
  const lists = new InvertedLists(centroids, tuning)
  for (const slot of liveSlots()) lists.unfiled.add(slot)
  follow(lists)
  const distances: number[] = []
  for (const slot of lists.unfiled) if (distances.push(lists.file(codes, slot)) % 32 === 0) yield
  tuning.radius = quantile(distances, WITHIN_RADIUS) ?? 0
  yield* lists.layOutSigns(codes)

  const neighbours: Neighbour[] = []
  let room = new Float64Array(slots.length)
  for (const trial of trials) {
    const live = liveSlots()
    if (live.length > room.length) room = new Float64Array(live.length)
    neighbours.push(...(yield* neighboursOf(codes, lists, live, trial, room.subarray(0, live.length))))
  }
  const needed = neighbours.map(({ probes }) => probes)
  const overstatements = neighbours.map(({ overstatement }) => overstatement)
  tuning.probes = Math.min(count, Math.max(FEWEST_PROBES, quantile(needed, TRIAL_RECALL) ?? count))
  tuning.slack = Math.max(0, quantile(overstatements, WITHIN_SLACK) ?? Math.PI)
  return lists
}

interface Neighbour {
  /** How many lists a search must scan to meet it. */
  readonly probes: number
  /** By how much its signs overstate the angle to it. */
  readonly overstatement: number
}

/** The true neighbours of a stored vector. `distances` is room for one to each slot. */
function* neighboursOf(
  codes: CodeTable,
  lists: InvertedLists,
  slots: Int32Array,
  trial: number,
  distances: Float64Array<ArrayBuffer>,
): Sliced<Neighbour[]> {
  for (let start = 0; start < slots.length; start += SCAN_SLICE) {
    codes.aimAt(codes, trial)
    codes.distances(slots.subarray(start, start + SCAN_SLICE), 0, distances.subarray(start))
    yield
  }
  const point = new Float64Array(codes.dimensions)
  codes.addTo(point, trial)
  const toLists = lists.centroids.distancesFrom(point)
  return lowest(distances, TUNED_COUNT + 1).flatMap((at) => {
    const list = lists.listOf(slots[at]!)
    if (slots[at] === trial || list === undefined) return []
    return {
      probes: toLists.filter((distance) => distance <= toLists[list]!).length,
      overstatement: lists.signs?.overstatement(trial, slots[at]!, distances[at]!) ?? 0,
    }
  })
}

const quantile = (values: readonly number[], share: number) =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)]

function shuffled(slots: Int32Array): Int32Array {
  const random = seededRandom(slots.length)
  const order = slots.slice()
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1))
    ;[order[i], order[j]] = [order[j]!, order[i]!]
  }
  return order
}
