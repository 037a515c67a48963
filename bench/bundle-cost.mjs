// One cloud bundle in a fresh Node process, over a folder of pacts. Prints its costs as JSON.
//   node bench/bundle-cost.mjs CLOUD FOLDER INTERACTIONS
import { deepStrictEqual } from 'node:assert'
import { readdirSync, readFileSync } from 'node:fs'
import { eventOf } from '../test/support/bundles/lambda-events.mjs'
import { casesOf, scattered } from './workload.mjs'

const REQUESTS = 10_000
const [cloud, folder, size] = process.argv.slice(2)
const cases = scattered(casesOf(Number(size)))
const env = { PACTHOST_STORE: folder, PACTHOST_LOGLEVEL: 'none', PACTHOST_REFRESH_SECONDS: '3600' }
Object.assign(process.env, env)

function cpuMillisecondsSince(before) {
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1_000
}

function bucketOf() {
  const files = new Map(readdirSync(folder).map((name) => [name, new Uint8Array(readFileSync(`${folder}/${name}`))]))
  const objectOf = (key) => ({
    key,
    etag: '1',
    size: files.get(key).length,
    arrayBuffer: async () => files.get(key).buffer,
  })
  return {
    head() {},
    list: async () => ({ objects: [...files.keys()].map(objectOf), truncated: false }),
    get: async (key) => (files.has(key) ? objectOf(key) : null),
    put: async () => ({ etag: '1' }),
  }
}
const bindings = cloud === 'workers' && {
  ...env,
  PACTHOST_STORE: 'r2://PACTS',
  PACTHOST_READS_PER_REQUEST: '5000',
  PACTS: bucketOf(),
}
// Loads Node's Fetch API, which the figures leave out.
const requestOf = ({ path, ...init }) => new Request(`https://mock.example${path}`, init)
await requestOf(cases[3].hit).text()

const [begun, cpuBefore] = [performance.now(), process.cpuUsage()]
const bundle = await import(`../dist/${cloud}/index.mjs`)
const importMilliseconds = performance.now() - begun
const importCpu = cpuMillisecondsSince(cpuBefore)

const invoke = {
  workers: async (hit) => (await bundle.default.fetch(requestOf(hit), bindings)).text(),
  azure: async (hit) => (await bundle.handler(requestOf(hit))).text(),
  async lambda({ method, path, headers = {}, body = '' }) {
    const event = eventOf('function-url', {
      method,
      url: path,
      headers: Object.entries(headers),
      body: Buffer.from(body),
    })
    const result = await bundle.handler(event)
    return Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8').toString()
  },
}[cloud]

async function cpuMilliseconds(count) {
  const before = process.cpuUsage()
  let text
  for (let at = 0; at < count; at++) text = await invoke(cases[at % cases.length].hit)
  const spent = cpuMillisecondsSince(before)
  deepStrictEqual(JSON.parse(text), cases[(count - 1) % cases.length].answer)
  return spent / count
}

const first = await cpuMilliseconds(1)
await cpuMilliseconds(REQUESTS)
console.log(JSON.stringify({ importMilliseconds, importCpu, first, warm: await cpuMilliseconds(REQUESTS) }))
