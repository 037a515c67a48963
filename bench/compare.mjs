// pacthost beside bare Hono, pact-stub-server and WireMock.
//   node bench/compare.mjs [--no-peers] [SIZE…]
import { deepStrictEqual } from 'node:assert'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { PACT_BINARY } from '../scripts/pact-binary.mjs'
import { WIREMOCK_JAR } from '../scripts/wiremock.mjs'
import { mediansOf, printTable, ratio, whole } from './figures.mjs'
import { call, startServer } from './process.mjs'
import { answerOf, casesOf, scattered, writeWorkload } from './workload.mjs'
import { writeScript, wrk } from './wrk.mjs'

const ROUNDS = 15
const SECONDS = 1
const STARTS = 15
const JVM_WARM_UP_SECONDS = 60

const words = process.argv.slice(2)
const sizes = words.map(Number).filter(Boolean)
const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

// Bundled as pacthost is, so that start-up compares like with like.
const entryPoints = ['bench/bare-hono.mjs', 'bench/lookup-hono.mjs']
await build({
  entryPoints,
  outdir: folder,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'node',
})

const commandsFor = (root, size) => ({
  hono: (port) => [process.execPath, `${folder}/bare-hono.mjs`, port, JSON.stringify(answerOf(0))],
  lookup: (port) => [process.execPath, `${folder}/lookup-hono.mjs`, port, size],
  pacthost: (port) => [process.execPath, 'dist/cli.js', 'serve', '-d', `${root}/pacts`, '-p', port, '-l', 'none'],
  stub: (port) => [PACT_BINARY, 'stub', '-d', `${root}/pacts`, '-p', port, '-l', 'none'],
  wiremock: (port) => [
    ...['java', '-jar', WIREMOCK_JAR, '--root-dir', root, '--port', port, '--bind-address', '127.0.0.1'],
    ...['--no-request-journal', '--disable-request-logging', '--disable-banner'],
  ],
})

/** Checks each answer's content: of all the cases, or of as many as a slow server answers in ten seconds. */
async function verify({ port }, cases) {
  const deadline = Date.now() + 10_000
  for (const { hit, answer } of cases) {
    deepStrictEqual(JSON.parse((await call(port, hit, 600_000)).text), answer)
    if (Date.now() > deadline) return
  }
}

async function measurePeer(command, cases, script, warmUpSeconds) {
  const server = await startServer(command, cases[0].hit)
  await verify(server, cases)
  if (warmUpSeconds) await wrk(server.port, script, warmUpSeconds)
  const rate = await wrk(server.port, script, ROUNDS * SECONDS)
  await server.stop()
  return rate
}

async function measure(size) {
  const cases = scattered(casesOf(size))
  const root = join(folder, String(size))
  writeWorkload(root, casesOf(size))
  const [hits, misses] = ['hit', 'miss'].map((kind) =>
    writeScript(
      `${root}/${kind}.lua`,
      cases.map((one) => one[kind]),
    ),
  )
  const commands = commandsFor(root, size)

  const startOf = (command) => async () => {
    const server = await startServer(command, cases[1].hit)
    await server.stop()
    return server.startMilliseconds
  }
  const start = await mediansOf(STARTS, [startOf(commands.hono), startOf(commands.pacthost)])

  const servers = []
  for (const name of ['hono', 'lookup', 'pacthost']) servers.push(await startServer(commands[name], cases[0].hit))
  const [hono, , ours] = servers
  await verify(ours, cases)
  const loads = servers.map(
    ({ port }) =>
      () =>
        wrk(port, hits, SECONDS),
  )
  await mediansOf(5, loads)
  const [ceiling, lookup, hit] = await mediansOf(ROUNDS, loads)
  const memory = [hono.peakMegabytes(), ours.peakMegabytes()]
  const [miss] = await mediansOf(ROUNDS, [() => wrk(ours.port, misses, SECONDS, true)])
  const afterMisses = [memory[0], ours.peakMegabytes()]
  await Promise.all(servers.map((server) => server.stop()))

  const peers = words.includes('--no-peers')
    ? []
    : [
        await measurePeer(commands.stub, cases, hits, 0),
        await measurePeer(commands.wiremock, cases, hits, JVM_WARM_UP_SECONDS),
      ]
  return { size: whole(size), start, ceiling, lookup, hit, miss, memory, afterMisses, peers }
}

const results = []
for (const size of sizes.length ? sizes : [10, 1_000, 10_000]) {
  console.error(`Measuring ${size} interactions`)
  results.push(await measure(size))
}

const rate = (value) => (value === undefined ? 'not run' : value < 10 ? value.toFixed(1) : whole(value))
printTable(
  'Requests a second',
  results.map(({ size, ceiling, lookup, hit, miss, peers }) => ({
    Interactions: size,
    'pact-stub-server': rate(peers[0]),
    WireMock: rate(peers[1]),
    'Bare Hono': rate(ceiling),
    'Lookup only': rate(lookup),
    pacthost: rate(hit),
    'Of bare Hono': ratio(hit, ceiling),
    'pacthost, misses': rate(miss),
    'A miss costs, in hits': ratio(hit, miss),
  })),
)
for (const [title, name] of [
  ['Milliseconds from process start to first answer', 'start'],
  ['Peak resident megabytes under hits', 'memory'],
  ['The same, once pacthost has also served only misses', 'afterMisses'],
]) {
  const row = ({ size, [name]: [hono, ours] }) => ({
    Interactions: size,
    'Bare Hono': whole(hono),
    pacthost: whole(ours),
    Ratio: ratio(ours, hono),
  })
  printTable(title, results.map(row))
}
