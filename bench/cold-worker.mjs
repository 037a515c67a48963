// The Workers bundle in workerd: one isolate that reads every file, and one that starts from its snapshot.
import { deepStrictEqual, strictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { whole } from './figures.mjs'
import { heapMeter } from './heap.mjs'
import { call, freePort } from './process.mjs'
import { scattered } from './workload.mjs'

const ASKED = 500
// Far quicker than miniflare's proxy for so many files.
const FILLER = `export default { async fetch(request, env) {
  await Promise.all((await request.json()).map(([name, text]) => env.PACTS.put('pacts/' + name, text)))
  return new Response()
} }`

const workerOf = (name, contents) => ({
  name,
  compatibilityDate: '2026-12-01',
  modulesRoot: '/',
  modules: [{ type: 'ESModule', path: '/index.mjs', contents }],
  bindings: { PACTHOST_STORE: 'r2://PACTS/pacts', PACTHOST_LOGLEVEL: 'none', PACTHOST_REFRESH_SECONDS: '3600' },
  r2Buckets: { PACTS: 'pacts' },
  unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
})

export async function workerRows(files, cases) {
  const names = ['files', 'snapshot']
  const bundle = readFileSync('dist/workers/index.mjs', 'utf8')
  const workers = [workerOf('filler', FILLER), ...names.map((name) => workerOf(name, bundle))]
  const inspectorPort = await freePort()
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({ host: '127.0.0.1', port: 0, cf: false, inspectorPort, workers }),
  )
  try {
    const filler = await miniflare.unsafeGetDirectURL('filler')
    for (let at = 0; at < files.length; at += 100) {
      const response = await fetch(filler, { method: 'POST', body: JSON.stringify(files.slice(at, at + 100)) })
      strictEqual(response.status, 200, await response.text())
    }
    const rows = []
    for (const name of names) {
      const { port } = await miniflare.unsafeGetDirectURL(name)
      rows.push({ 'Loaded from': name, ...(await measure(port, await heapMeter(inspectorPort, name), cases)) })
    }
    return rows
  } finally {
    await miniflare.dispose()
  }
}

async function measure(port, megabytes, cases) {
  const loading = []
  for (let status = 503; status === 503; loading.push(await megabytes())) {
    if (loading.length === 50) throw new Error('The Worker does not finish loading')
    status = (await call(port, cases[0].hit)).status
  }
  const serving = []
  for (const [at, { hit, miss, answer }] of scattered(cases).slice(0, ASKED).entries()) {
    deepStrictEqual(JSON.parse((await call(port, hit)).text), answer)
    if (at % 25) continue
    await call(port, miss)
    serving.push(await megabytes())
  }
  return {
    'Requests to load': loading.length,
    'Highest after each of them': whole(Math.max(...loading)),
    [`Highest while serving ${ASKED} scattered interactions`]: whole(Math.max(...serving)),
  }
}
