// Uses the package from a project that has installed it. The argument is a node_modules that holds its optional peers.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import Module from 'node:module'
import { join } from 'node:path'
import { createApp, memoryStore } from 'pacthost'
import { createClient } from 'pacthost/client'
import { createHandler as lambda } from 'pacthost/lambda'
import { startServer } from 'pacthost/node'
import { createHandler as workers } from 'pacthost/workers'

const PATH = '/weatherforecast/oslo/1'
const MOCK_URL = `http://mock.test${PATH}`
const [S3, AZURE] = ['s3://contracts/pacts', 'azblob://contracts/pacts']
const quiet = { log: () => undefined }
const isForecast = (text) => assert.match(text, /temperatureC/)

function pacthost(exitCode, ...words) {
  const { status, stdout, stderr } = spawnSync('node_modules/.bin/pacthost', words, { encoding: 'utf8' })
  assert.equal(status, exitCode, stdout + stderr)
  return stdout
}

for (const store of [S3, AZURE]) {
  pacthost(0, 'push', 'pacts', '--to', store)
  const { url, close } = await startServer({ store })
  const run = await createClient({ url }).createRun()
  isForecast(await (await fetch(run.url + PATH)).text())
  await run.assertNoMisses()
  await close()
}

const interactions = [{ description: 'a', request: { method: 'GET', path: '/a' }, response: { status: 200 } }]
writeFileSync('pact.json', JSON.stringify({ consumer: { name: 'web' }, provider: { name: 'api' }, interactions }))
for (const [path, exitCode, output] of [
  ['/a', 0, /1 passed/],
  ['/b', 1, /1 failed/],
]) {
  const paths = { [path]: { get: { responses: { 200: { description: 'ok' } } } } }
  writeFileSync('openapi.json', JSON.stringify({ openapi: '3.0.3', info: { title: 'api', version: '1' }, paths }))
  assert.match(pacthost(exitCode, 'compare', 'pact.json', '--openapi', 'openapi.json'), output)
}

const store = memoryStore()
await store.put('weather.json', readFileSync('pacts/travel-app-weather.json'))
isForecast(await (await createApp({ store, ...quiet }).fetch(new Request(MOCK_URL))).text())
isForecast(await (await workers({ store, ...quiet }).fetch(new Request(MOCK_URL), {})).text())

process.env.PACTHOST_STORE = S3
const event = {
  version: '2.0',
  rawPath: PATH,
  headers: { host: 'mock.test' },
  requestContext: { http: { method: 'GET' } },
}
isForecast((await lambda(quiet)(event)).body)

// The Functions host provides this module by wrapping require().
const registered = []
let model
const core = {
  setProgrammingModel: (given) => {
    model = given
  },
  getProgrammingModel: () => model,
  registerFunction: (metadata, handler) => registered.push({ name: metadata.name, handler }),
  log: () => undefined,
}
const load = Module._load
Module._load = (name, ...rest) => (name === '@azure/functions-core' ? core : load(name, ...rest))
process.env.PACTHOST_STORE = AZURE
const handler = (await import('pacthost/azure')).register(quiet)
assert.deepEqual(registered, [{ name: 'pacthost', handler }])
assert.ok(Object.hasOwn(model, 'getInvocationModel'), "pacthost did not reach the host's programming model")
const { HttpRequest } = (await import('@azure/functions')).default
isForecast(await (await handler(new HttpRequest({ method: 'GET', url: MOCK_URL }))).text())

const { exports, peerDependencies = {} } = JSON.parse(readFileSync('node_modules/pacthost/package.json', 'utf8'))
for (const peer of Object.keys(peerDependencies)) symlinkSync(join(process.argv[2], peer), join('node_modules', peer))
for (const entry of Object.keys(exports).filter((name) => !name.endsWith('.json'))) {
  assert.notDeepEqual(Object.keys(await import(`pacthost${entry.slice(1)}`)), [])
}
// Some chunks, such as those that sign in to a cloud, are loaded by nothing above.
for (const folder of ['./node_modules/pacthost/dist/chunks', './node_modules/pacthost/dist/lib/chunks']) {
  for (const file of readdirSync(folder)) await import(`${folder}/${file}`)
}
