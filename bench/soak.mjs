// Two instances over one bucket on loopback, while its files change and its calls fail or crawl. Every answer is
// checked, and so is the growth of memory.
//   node bench/soak.mjs [SECONDS]
import { setTimeout as sleep } from 'node:timers/promises'
import { printTable, whole } from './figures.mjs'
import { call } from './process.mjs'
import { startSlowS3 } from './slow-s3.mjs'
import { SoakFile } from './soak-files.mjs'
import { KINDS, startInstance } from './soak-instance.mjs'
import { MOODS, startUnsteadyProxy } from './unsteady-proxy.mjs'

const REFRESH_SECONDS = 0.3
const CALLERS = 3
const SAMPLES = 6
const MOST_REQUESTS = 5_000_000
/** From the second and third samples, when the code is compiled and every file has been read, to the last two. */
const MOST_GROWTH_MEGABYTES = 3
const seconds = Number(process.argv[2] ?? 60)

const s3 = await startSlowS3(2)
const main = Array.from({ length: 100 }, (_, number) => new SoakFile(s3, number))
const branched = ['a', 'b', 'c'].map((branch, number) => new SoakFile(s3, number, branch))
const files = [...main, ...branched]
// Most changes and requests go to these, so that they meet.
const busy = [...main.slice(0, 8), ...branched]
const count = { requests: 0, stale: 0, refused: 0, wrong: 0, changes: 0, troubles: 0 }
let running = true

let seed = 1
function below(limit) {
  seed = (seed * 48_271) % 2_147_483_647
  return seed % limit
}
const oneOf = (items) => items[below(items.length)]
const someFile = () => oneOf(below(4) ? busy : files)

async function changeFiles() {
  while (running) {
    const file = someFile()
    if (below(3)) file.replace()
    // An instance that sees a file broken after it was removed has no last good version, so no file gets both.
    else if (main.indexOf(file) % 2 === 1) file.remove()
    else file.damage()
    count.changes++
    await sleep(100)
  }
}

async function makeTrouble({ proxy }, first) {
  for (let turn = first; running; turn++) {
    await sleep(2_000 + below(2_000))
    proxy.mood = MOODS[turn % MOODS.length]
    count.troubles++
    await sleep(1_000 + below(2_000))
    proxy.mood = undefined
  }
}

/** Hits, misses and branches with no files. Misses and such branches are new each time, in case they are remembered. */
async function ask({ kind, port, newestGiven }, file) {
  const n = ++count.requests
  const { hit, miss, answer } = oneOf(file.cases)
  const isMiss = below(10) === 0
  const request = isMiss ? { ...miss, path: `${miss.path}?n${n}=1` } : hit
  const branch = file.branch ?? (below(20) === 0 ? `empty${n}` : undefined)
  const [sent, newest] = [Date.now(), newestGiven.get(file) ?? 0]
  const { status, headers, text } = await call(port, {
    ...request,
    path: (branch ? `/__branch/${branch}` : '') + request.path,
  })

  // An instance that has not loaded a branch says so while the store fails.
  if (status === 503 && branch && !(file.branch && newest)) return count.refused++
  const stale = headers['x-pact-stale']
  if (stale) count.stale++
  const since = sent - 1000 * Math.max(REFRESH_SECONDS, Number(stale ?? 0))
  const { id, key, version } = JSON.parse(text)
  const isRight =
    status === 200
      ? !isMiss && id === answer.id && key === file.key && file.couldGive(version, since, newest)
      : status === 404 && (isMiss || file.couldGive(undefined, since, newest))
  if (status === 200) newestGiven.set(file, Math.max(version, newestGiven.get(file) ?? 0))
  if (!isRight && ++count.wrong <= 10) {
    console.error(`Wrong answer from ${kind} for ${file.key}:`, { status, branch, key, version, newest, stale })
  }
}

async function drive(instance) {
  while (running && count.requests < MOST_REQUESTS) await ask(instance, someFile())
}

const instances = []
for (const kind of KINDS) {
  const proxy = await startUnsteadyProxy(s3.url)
  const instance = { kind, proxy, newestGiven: new Map(), ...(await startInstance(kind, proxy.url, REFRESH_SECONDS)) }
  for (const file of files) await ask(instance, file)
  instances.push(instance)
}
const callers = instances.flatMap((instance) => Array.from({ length: CALLERS }, () => drive(instance)))
const work = Promise.all([changeFiles(), ...instances.map(makeTrouble), ...callers])

const samples = []
for (let sample = 1; sample <= SAMPLES; sample++) {
  await sleep((seconds * 1000) / SAMPLES)
  const megabytes = await Promise.all(instances.map((instance) => instance.liveMegabytes()))
  samples.push({ counts: { seconds: (sample * seconds) / SAMPLES, ...count }, megabytes })
}
running = false
await work

// Once the store is well and the interval has passed, nothing may be stale.
await sleep(2_000)
const before = count.stale + count.refused
for (const instance of instances) for (const file of files) await ask(instance, file)
const unrecovered = count.stale + count.refused - before

printTable(
  'Soak',
  samples.map(({ counts, megabytes }) => ({
    ...Object.fromEntries(Object.entries(counts).map(([name, value]) => [name, whole(value)])),
    [`live MB, ${KINDS.join(' / ')}`]: megabytes.map((one) => one.toFixed(1)).join(' / '),
  })),
)
// The lower of two samples counts, since one may be taken in the middle of a check.
const lowest = (some, at) => Math.min(...some.map(({ megabytes }) => megabytes[at]))
const growth = Math.max(...KINDS.map((_, at) => lowest(samples.slice(-2), at) - lowest(samples.slice(1, 3), at)))
console.log(`\nWrong: ${count.wrong}. Stale after recovery: ${unrecovered}. Growth: ${growth.toFixed(1)} MB.`)
process.exit(count.wrong || unrecovered || growth > MOST_GROWTH_MEGABYTES ? 1 : 0)
