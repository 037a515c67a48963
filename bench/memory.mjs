// Whether each shape of file is served or refused within a Worker's 128 MB, beside a healthy pact.
// After a build: npm exec -- node bench/memory.mjs [PATTERN]. Exits with 1 if a shape does not fit.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { printTable, whole } from './figures.mjs'
import { HEALTHY, SHAPES } from './memory-shapes.mjs'
import { call, freePort } from './process.mjs'

const WORKER_MEGABYTES = 128
/** A reference takes 8 bytes in Node and 4 in workerd. */
const NODE_MEGABYTES = 192
const TOKEN = 'memory-benchmark'
/** So that a slow machine is not taken for a lack of memory. */
const PATIENCE = 600_000
const FAILED = 'OUT OF MEMORY'
const SETTINGS = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_REFRESH_SECONDS: '3600' }

/** Loads the files, asks for the big one and lists the problems, which reads every file whole. */
async function outcomeAt(port) {
  const healthy = await call(port, { path: '/healthy' }, PATIENCE)
  if (healthy.status !== 200) return `${FAILED}: ${healthy.status}`
  const { status } = await call(port, { path: '/big' }, PATIENCE)
  const headers = { Authorization: `Bearer ${TOKEN}` }
  const { text } = await call(port, { path: '/__admin/pacts', headers }, PATIENCE)
  const limit = /exceeds the limit of \d+ \((\w+)\)/.exec(text)?.[1]
  if (status !== 200) return `refused (${limit ?? status})`
  return limit ? `served in part (${limit})` : 'served'
}

async function onNode(files) {
  const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  const words = [`--max-old-space-size=${NODE_MEGABYTES}`, 'dist/cli.js', 'serve', '--port', '0', '--dir', folder]
  const child = spawn(process.execPath, words, { env: SETTINGS, stdio: ['ignore', 'ignore', 'pipe'] })
  const port = new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const found = /^Serving .* at \S+:(\d+)/m.exec(text)
      if (found) resolve(found[1])
    })
    child.on('exit', reject)
  })
  try {
    return await port.then(outcomeAt).catch(() => FAILED)
  } finally {
    child.kill('SIGKILL')
    rmSync(folder, { recursive: true })
  }
}

/** Megabytes of heap and buffers in use. */
async function heldMegabytes(inspectorPort) {
  const socket = new WebSocket(`ws://127.0.0.1:${inspectorPort}/core:user:mock`)
  await once(socket, 'open')
  socket.send(JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' }))
  for (;;) {
    const { result } = JSON.parse((await once(socket, 'message'))[0].data)
    if (result) return (result.usedSize + (result.backingStorageSize ?? 0)) / 2 ** 20
  }
}

/** workerd enforces no limit itself, so its heap is capped at what the files' bytes leave of a Worker's memory. */
async function onWorkerd(files, megabytes) {
  process.env.MINIFLARE_WORKERD_V8_FLAGS = `--max-old-space-size=${Math.round(WORKER_MEGABYTES - megabytes)} --expose-gc`
  const inspectorPort = await freePort()
  const module = (path, contents) => ({ type: 'ESModule', path, contents })
  const collecting = `import mock from './index.mjs'
    export default { fetch: (request, ...rest) => request.url.endsWith('/gc') ? new Response(gc(), gc()) : mock.fetch(request, ...rest) }`
  const worker = {
    name: 'mock',
    compatibilityDate: '2026-12-01',
    modulesRoot: '/',
    modules: [module('/main.mjs', collecting), module('/index.mjs', readFileSync('dist/workers/index.mjs', 'utf8'))],
    bindings: { PACTHOST_STORE: 'r2://PACTS/pacts', ...SETTINGS },
    r2Buckets: { PACTS: 'pacts' },
    unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
  }
  const options = convertV4MiniflareOptions({ host: '127.0.0.1', port: 0, cf: false, inspectorPort, workers: [worker] })
  const miniflare = new Miniflare({ ...options, handleStructuredLogs() {} })
  try {
    const bucket = await miniflare.getR2Bucket('PACTS', 'mock')
    for (const [name, content] of Object.entries(files)) await bucket.put(`pacts/${name}`, content)
    const { port } = await miniflare.unsafeGetDirectURL('mock')
    const outcome = await outcomeAt(port)
    await call(port, { path: '/gc' })
    const held = await heldMegabytes(inspectorPort)
    return { outcome: held > WORKER_MEGABYTES ? FAILED : outcome, held: whole(held) }
  } catch {
    return { outcome: FAILED, held: '' }
  } finally {
    await miniflare.dispose()
  }
}

const rows = []
for (const [name, filesOf] of Object.entries(SHAPES)) {
  if (!new RegExp(process.argv[2] ?? '').test(name)) continue
  const files = { ...filesOf(), ...HEALTHY }
  const megabytes = Object.values(files).reduce((sum, content) => sum + Buffer.byteLength(content), 0) / 2 ** 20
  const [node, { outcome, held }] = await Promise.all([onNode(files), onWorkerd(files, megabytes)])
  rows.push({ Shape: name, MB: megabytes.toFixed(1), Node: node, workerd: outcome, 'MB held in workerd': held })
  console.error(Object.values(rows.at(-1)).join(' | '))
}
printTable(`Files in ${NODE_MEGABYTES} MB on Node and ${WORKER_MEGABYTES} MB on workerd`, rows)
process.exit(JSON.stringify(rows).includes(FAILED) ? 1 : 0)
