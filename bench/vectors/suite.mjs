/**
 * `npm run bench -- vectors`. Flags: `--hnswlib` adds that library, whose build takes minutes; `--only=compare`,
 * `case-study` or `sift`; `--plot=file.svg` says where the plot goes. docs/vectors.md has the method.
 */
import fs from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build } from 'vite'
import { figure, printTable } from '../report.mjs'
import { exposeWorkerMemory } from '../worker-memory.mjs'
import { plotRecall } from './plot-recall.mjs'

const BUNDLE = '.cache/bench-vectors'
const PARTS = ['compare', 'case-study', 'sift']
const RECALL = 0.95

const time = ({ ms, low, high }) => `${figure(ms)} ms (${figure(low)}–${figure(high)})`
const withRecall = (trial) => `${time(trial)}, recall ${trial.recall.toFixed(3)}`
const seconds = (ms) => `${figure(ms / 1000)} s`
const verdict = (met) => (met ? 'met' : 'MISSED')
const count = (n) => n.toLocaleString('en')

export default async function run(harness) {
  const { flags, root } = harness
  if (flags.only && !PARTS.includes(flags.only)) throw new Error(`--only takes one of ${PARTS.join(', ')}`)
  const wanted = (part) => (flags.only ?? part) === part
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: {
      outDir: BUNDLE,
      lib: { entry: 'bench/vectors/page.js', formats: ['es'], fileName: 'page' },
      rolldownOptions: { external: ['cofferdb'] },
    },
  })

  let machine
  async function inTab(name, input) {
    const tab = await harness.restart(name, { driven: name === 'caseStudy' })
    machine = harness.machine()
    if (name === 'caseStudy') await exposeWorkerMemory(tab)
    const call = async ([page, name, input]) => (await import(page))[name](input)
    return tab.evaluate(call, [`/${BUNDLE}/page.js`, name, input]).finally(() => harness.discard(name))
  }

  const rows = []
  if (wanted('compare')) {
    const results = await inTab('compare', { size: 50_000, hnswlib: Boolean(flags.hnswlib), leastRecall: RECALL })
    rows.push(...comparisonRows(results))
    printCurves(results)
    const file = resolve(flags.plot ?? join(root, BUNDLE, 'recall.svg'))
    fs.mkdirSync(dirname(file), { recursive: true })
    fs.writeFileSync(file, plotRecall(results))
    console.log(`Recall against speed: ${file}`)
  }
  if (wanted('case-study')) rows.push(...caseStudyRows(await inTab('caseStudy', { size: 200_000 })))
  if (wanted('sift')) rows.push(await siftRow(root, inTab))
  console.log(`\nVectors: ${machine}. Times are medians, with quartiles.`)
  printTable(['Work', 'Coffer', 'Beside it', 'Target', ''], rows)
}

function comparisonRows({ size, coffer, oramaTuned, hnswlib }) {
  const { exact, ivf, leanest, stats } = coffer
  const ratio = (theirs, ours) => `${figure(theirs / ours)} times as fast`
  const ivfRow = (work, trial) => [
    work,
    withRecall(trial),
    `Orama ${time(trial.beside)}`,
    `30 times: ${ratio(trial.beside.ms, trial.ms)}`,
    verdict(trial.beside.ms >= 30 * trial.ms && trial.recall >= RECALL),
  ]
  const buildMs = coffer.storeMs + coffer.indexMs
  const equal = hnswlib?.curve.find(({ recall }) => recall >= ivf.recall)
  const lacking = hnswlib ? 'hnswlib-wasm never reached it' : 'hnswlib-wasm: run with --hnswlib'
  return [
    [
      `Exact top 10 of ${count(size)} × 768`,
      withRecall(exact),
      `Orama ${withRecall(exact.beside)}`,
      `5 times: ${ratio(exact.beside.ms, exact.ms)}`,
      verdict(exact.beside.ms >= 5 * exact.ms && exact.recall === 1),
    ],
    ivfRow(
      `IVF top 10 by default, ${stats.probes} of ${stats.lists} lists (${figure((100 * coffer.scanned) / size)}% scanned)`,
      ivf,
    ),
    ivfRow(`IVF top 10, the fewest probes for recall ${RECALL} (${leanest.probes})`, leanest),
    ['Default IVF, at equal recall', time(ivf), equal ? `hnswlib-wasm ${withRecall(equal)}` : lacking],
    [
      'Exact; IVF, if Orama is told the lowest score',
      `${ratio(oramaTuned.ms, exact.ms)}; ${ratio(oramaTuned.ms, ivf.ms)}`,
      `Orama ${withRecall(oramaTuned)}`,
    ],
    [
      'Storing and indexing those',
      `${seconds(buildMs)} (${seconds(coffer.storeMs)} + ${seconds(coffer.indexMs)})`,
      hnswlib ? `hnswlib-wasm ${seconds(hnswlib.buildMs)}` : lacking,
      hnswlib ? `10 times: ${ratio(hnswlib.buildMs, buildMs)}` : '10 times',
      hnswlib ? verdict(hnswlib.buildMs >= 10 * buildMs) : 'not run',
    ],
  ]
}

function printCurves({ coffer, hnswlib }) {
  printTable(
    ['Setting', 'Top 10'],
    [
      ...coffer.curve.map((point) => [`Coffer, probes ${point.setting}`, withRecall(point)]),
      ...(hnswlib?.curve.map((point) => [`hnswlib-wasm, ef ${point.setting}`, withRecall(point)]) ?? []),
    ],
  )
}

function caseStudyRows({ size, storeMs, indexMs, loaded, openMs, firstSearchMs, reopened }) {
  const bytesOf = ({ memory }) => memory.heap + memory.buffers + memory.wasm
  const megabytes = (state) => `${figure(bytesOf(state) / 1e6)} MB (${figure(state.memory.wasm / 1e6)} of it WASM)`
  const search = (work, key) => [
    work,
    withRecall(reopened[key]),
    '',
    `recall ${RECALL}`,
    verdict(Math.min(loaded[key].recall, reopened[key].recall) >= RECALL),
  ]
  return [
    search(`Top 10 of ${count(size)} × 768`, 'unfiltered'),
    search('The same, with a 1% filter', 'filtered'),
    [
      'Worker memory: after loading; reopened',
      `${megabytes(loaded)}; ${megabytes(reopened)}`,
      '',
      'under 400 MB',
      verdict(Math.max(bytesOf(loaded), bytesOf(reopened)) < 400e6),
    ],
    ['Storing; indexing; reopening; first search', [storeMs, indexMs, openMs, firstSearchMs].map(seconds).join('; ')],
  ]
}

async function siftRow(root, inTab) {
  const work = 'sift10k, held-out queries, default IVF'
  const files = ['base_10000x128.u8', 'heldout_queries.fvecs'].map((file) => join(root, '../shared/data/sift10k', file))
  if (!files.every(fs.existsSync)) return [work, 'skipped: ../shared is absent']
  const result = await inTab(
    'sift',
    files.map((file) => fs.readFileSync(file, 'base64')),
  )
  const met = result.recall >= RECALL && result.share < 0.25
  return [
    work,
    `${withRecall(result)}, ${figure(100 * result.share)}% scanned`,
    '',
    `recall ${RECALL}, under 25%`,
    verdict(met),
  ]
}
