// Hits and misses on loopback while pacts are replaced, broken and made unreachable. Every answer is checked.
//   node bench/soak.mjs [SECONDS]
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { printTable, whole } from './figures.mjs'
import { call, startServer } from './process.mjs'
import { casesOf, pactFiles, writeWorkload } from './workload.mjs'

const REFRESH_MILLISECONDS = 100
const SAMPLES = 6
const seconds = Number(process.argv[2] ?? 120)
const root = mkdtempSync(join(tmpdir(), 'pacthost-soak-'))
process.on('exit', () => rmSync(root, { recursive: true }))
const [pacts, heapFile] = [join(root, 'pacts'), join(root, 'heap')]
const cases = casesOf(1_000)
writeWorkload(root, cases)

const reporter = `import { writeFileSync } from 'node:fs'
setInterval(() => { gc(); gc(); const { heapUsed, arrayBuffers } = process.memoryUsage()
writeFileSync(${JSON.stringify(heapFile)}, String(heapUsed + arrayBuffers)) }, 2000)`
const node = [process.execPath, '--expose-gc', '--import', `data:text/javascript,${encodeURIComponent(reporter)}`]
const flags = [
  '-d',
  pacts,
  '--data',
  join(root, 'data'),
  '--refresh-seconds',
  REFRESH_MILLISECONDS / 1000,
  '-l',
  'none',
]
const server = await startServer((port) => [...node, 'dist/cli.js', 'serve', ...flags, '-p', port], cases[0].hit)

/** By file: the latest version written, and the earliest that may still be served. */
const written = Array(100).fill(0)
const due = Array(100).fill(0)
const count = { requests: 0, wrong: 0, replaced: 0, outages: 0 }
let running = true

function replace(file, text) {
  writeFileSync(join(root, 'draft'), text)
  renameSync(join(root, 'draft'), join(pacts, `${file}.json`))
}

async function disturb() {
  for (let step = 1; running; step++) {
    const file = (step * 37) % written.length
    const version = ++written[file]
    const changed = cases
      .slice(10 * file, 10 * file + 10)
      .map((one) => ({ ...one, answer: { ...one.answer, version } }))
    replace(file, pactFiles(changed)[0][1])
    count.replaced++
    await sleep(2 * REFRESH_MILLISECONDS)
    // After an outage an instance may serve its last good pacts for as long as its health says so.
    while ((await call(server.port, { path: '/__admin/health' })).text.includes('stale'));
    await sleep(REFRESH_MILLISECONDS)
    await call(server.port, { path: '/__admin/health' })
    due[file] = version
    if (step % 3 === 0) replace(file, '{"interactions": [')
    if (step % 10 === 0) {
      renameSync(pacts, `${pacts}-away`)
      await sleep(5 * REFRESH_MILLISECONDS)
      renameSync(`${pacts}-away`, pacts)
      count.outages++
    }
  }
}

async function drive() {
  while (running) {
    const n = count.requests++
    const { hit, miss, answer } = cases[(n * 7_919) % cases.length]
    const file = Math.floor(answer.id / 10)
    const earliest = due[file]
    // Each miss is new, in case anything remembers what callers send.
    const { status, text } = await call(
      server.port,
      n % 7 ? hit : { ...miss, path: `/__branch/b${n}${miss.path}?n${n}=1` },
    )
    const { id, version = 0 } = JSON.parse(text)
    const right =
      n % 7 ? status === 200 && id === answer.id && version >= earliest && version <= written[file] : status === 404
    if (!right && ++count.wrong < 10) console.error(`Wrong answer for ${hit.path}: ${status} ${text.slice(0, 200)}`)
  }
}

const work = Promise.all([disturb(), ...Array.from({ length: 8 }, drive)])
const rows = []
for (let sample = 1; sample <= SAMPLES; sample++) {
  await sleep((seconds * 1000) / SAMPLES)
  const live = Number(readFileSync(heapFile, 'utf8')) / 2 ** 20
  const counts = Object.entries(count).map(([name, value]) => [name, whole(value)])
  rows.push({
    seconds: whole((sample * seconds) / SAMPLES),
    ...Object.fromEntries(counts),
    'live MB': live.toFixed(1),
    'resident MB': whole(server.megabytes()),
  })
}
running = false
await work
printTable('Soak', rows)
process.exit(count.wrong ? 1 : 0)
