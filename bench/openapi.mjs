// pacthost beside Prism, on a small OpenAPI document and on one of 1.5 MB.
//   node scripts/prism.mjs && node bench/openapi.mjs [--no-peers]
import { deepStrictEqual, ok, strictEqual } from 'node:assert'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { PRISM } from '../scripts/prism.mjs'
import { mediansOf, printTable, ratio, whole } from './figures.mjs'
import { casesOf, documentOf } from './openapi-workload.mjs'
import { call, startServer } from './process.mjs'
import { writeScript, wrk } from './wrk.mjs'

const STARTS = 5
const WARM_UP_SECONDS = 5
const ROUNDS = 5
const SECONDS = 2

const asYaml = (document) => stringify(document, { aliasDuplicateObjects: false })
const asJson = (document) => JSON.stringify(document, null, 2)
const DOCUMENTS = [
  { resources: 3, name: 'shop.yaml', write: asYaml },
  { resources: 400, name: 'shop.yaml', write: asYaml },
  { resources: 275, name: 'shop.json', write: asJson },
]

const withPrism = !process.argv.includes('--no-peers')
const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

/** Neither logs its requests. */
function commandsFor(root, file) {
  const ours = (port) => [process.execPath, 'dist/cli.js', 'serve', '-d', root, '-p', port, '-l', 'none']
  const prism = (port) => [process.execPath, PRISM, 'mock', file, '-h', '127.0.0.1', '-p', port, '-v', 'silent']
  return withPrism ? [ours, prism] : [ours]
}

async function verify({ port }, cases) {
  for (const { request, status, answer } of cases) {
    const reply = await call(port, request)
    strictEqual(reply.status, status, reply.text)
    if (answer) deepStrictEqual(JSON.parse(reply.text), answer)
    else ok(JSON.parse(reply.text)[0].name)
  }
}

async function measure({ resources, name, write }) {
  const root = join(folder, String(resources))
  const text = write(documentOf(resources))
  mkdirSync(root)
  writeFileSync(join(root, name), text)
  const label = `${name}, ${whole(text.length / 1000)} kB, ${whole(resources * 3)} operations`
  console.error(`Measuring ${label}`)
  const cases = casesOf(resources)
  const requests = cases.map(({ request }) => request)
  const script = writeScript(`${root}.lua`, requests)
  const commands = commandsFor(root, join(root, name))

  const startOf = (command) => async () => {
    const server = await startServer(command, requests[0])
    await server.stop()
    return server.startMilliseconds
  }
  const start = await mediansOf(STARTS, commands.map(startOf))

  const servers = []
  for (const command of commands) servers.push(await startServer(command, requests[0]))
  for (const server of servers) {
    await verify(server, cases)
    await wrk(server.port, script, WARM_UP_SECONDS)
  }
  const loadOf = (server) => () => wrk(server.port, script, SECONDS)
  const rate = await mediansOf(ROUNDS, servers.map(loadOf))
  const memory = servers.map((server) => server.peakMegabytes())
  await Promise.all(servers.map((server) => server.stop()))
  return { label, rate, start, memory }
}

const results = []
for (const document of DOCUMENTS) results.push(await measure(document))

for (const [title, name] of [
  ['OpenAPI: requests a second', 'rate'],
  ['OpenAPI: milliseconds from process start to first answer', 'start'],
  ['OpenAPI: peak resident megabytes', 'memory'],
]) {
  const row = ({ label, [name]: [ours, prism] }) => ({
    Document: label,
    Prism: withPrism ? whole(prism) : 'not run',
    pacthost: whole(ours),
    Ratio: withPrism ? ratio(ours, prism) : '',
  })
  printTable(title, results.map(row))
}
