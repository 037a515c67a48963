// The cloud bundles: size, import time, CPU for a request, and the Worker's heap in workerd.
import { deepStrictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { median, printTable, whole } from './figures.mjs'
import { heapMeter } from './heap.mjs'
import { call, freePort } from './process.mjs'
import { casesOf, pactFiles, writeWorkload } from './workload.mjs'

const SIZES = [10, 1_000, 10_000]
const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))
for (const size of SIZES) writeWorkload(join(folder, String(size)), casesOf(size))

function costsOf(cloud) {
  const bytes = readFileSync(`dist/${cloud}/index.mjs`)
  const measure = (size) => {
    const command = [process.execPath, 'bench/bundle-cost.mjs', cloud, `${folder}/${size}/pacts`, size]
    // Outside its host, the Azure library prints lines of its own.
    return JSON.parse(/^\{.*/m.exec(execFileSync('taskset', ['-c', '0', ...command], { stdio: 'pipe' }))[0])
  }
  const runs = SIZES.map((size) => [size, size, size].map(measure))
  const middle = (name, some) => median(some.map((run) => run[name]))
  return {
    Bundle: cloud,
    KB: whole(bytes.length / 1024),
    'Gzipped KB': whole(gzipSync(bytes).length / 1024),
    'Import ms': whole(middle('importMilliseconds', runs.flat())),
    'CPU ms, import': whole(middle('importCpu', runs.flat())),
    'CPU ms, first request at 10 / 1,000 / 10,000': runs.map((some) => whole(middle('first', some))).join(' / '),
    'CPU ms, warm request at 10,000': middle('warm', runs.at(-1)).toFixed(2),
  }
}

async function workerHeaps(size) {
  const names = ['files', 'snapshot']
  const inspectorPort = await freePort()
  const workers = names.map((name) => ({
    name,
    compatibilityDate: '2026-12-01',
    modulesRoot: '/',
    modules: [{ type: 'ESModule', path: '/index.mjs', contents: readFileSync('dist/workers/index.mjs', 'utf8') }],
    bindings: { PACTHOST_STORE: 'r2://PACTS/pacts', PACTHOST_LOGLEVEL: 'none', PACTHOST_REFRESH_SECONDS: '3600' },
    r2Buckets: { PACTS: 'pacts' },
    unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
  }))
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({ host: '127.0.0.1', port: 0, cf: false, inspectorPort, workers }),
  )
  const cases = casesOf(size)
  const bucket = await miniflare.getR2Bucket('PACTS', names[0])
  for (const [key, text] of pactFiles(cases)) await bucket.put(`pacts/${key}`, text)

  const rows = []
  for (const name of names) {
    const { port } = await miniflare.unsafeGetDirectURL(name)
    const megabytes = await heapMeter(inspectorPort, name)
    while ((await call(port, cases[0].hit)).status === 503);
    const samples = [await megabytes()]
    for (const { hit, answer } of cases) {
      deepStrictEqual(JSON.parse((await call(port, hit)).text), answer)
      if (answer.id % 250 === 0) samples.push(await megabytes())
    }
    rows.push({
      'Loaded from': name,
      'After loading': whole(samples[0]),
      'Highest while serving each interaction': whole(Math.max(...samples)),
    })
  }
  await miniflare.dispose()
  return rows
}

printTable('The bundles', ['workers', 'lambda', 'azure'].map(costsOf))
printTable("The Worker's heap and buffers at 10,000 interactions, in megabytes", await workerHeaps(10_000))
process.exit()
