// Many operations on one path: what a hit, a miss and `lint` cost as their number grows.
import { strictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { median, printTable, ratio, whole } from './figures.mjs'
import { call, startServer } from './process.mjs'
import { writeScript, wrk } from './wrk.mjs'

const [FEW, SOME, MANY] = [10, 500, 5_000]
const JSON_TYPE = { 'Content-Type': 'application/json' }
const XML_TYPE = { 'Content-Type': 'text/xml' }
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const rule = (matcher) => ({ matchers: [matcher] })
const query = (n) => `query { rack${n}(id: 1) { ${times(110, (k) => `part${1000 + k}`).join(' ')} } }`
const envelope = (n, id) => `<s:Envelope xmlns:s="urn:s"><s:Body><Op${n}><id>${id}</id></Op${n}></s:Body></s:Envelope>`
const rpc = (n) => ({ headers: JSON_TYPE, body: JSON.stringify({ method: `m${n}`, id: 7 }) })

const pactOf = (requestOf) => (count) => ({
  consumer: { name: 'web' },
  provider: { name: 'api' },
  interactions: times(count, (n) => ({
    description: `op ${n}`,
    request: { method: 'POST', path: '/rpc', ...requestOf(n) },
    response: { status: 200, headers: JSON_TYPE, body: n },
  })),
  metadata: { pactSpecification: { version: '3.0.0' } },
})

/** Each gives the file for a count, and a request for one operation that differs from its example. */
const KINDS = {
  'GraphQL, 1 KB under a regex': [
    pactOf((n) => {
      const regex = query(n)
        .replace(/[{}()]/g, '\\$&')
        .replace(/ /g, '\\s*')
      const matchingRules = { body: { '$.query': rule({ match: 'regex', regex }) } }
      return { headers: JSON_TYPE, body: { query: query(n) }, matchingRules }
    }),
    (n) => ({ headers: JSON_TYPE, body: JSON.stringify({ query: query(n).replace('{ part', '{\n  part') }) }),
  ],
  SOAP: [
    pactOf((n) => ({
      headers: XML_TYPE,
      body: envelope(n, 1),
      matchingRules: { body: { $: rule({ match: 'type' }) } },
    })),
    (n) => ({ headers: XML_TYPE, body: envelope(n, 7) }),
  ],
  'JSON-RPC': [
    pactOf((n) => ({
      headers: JSON_TYPE,
      body: { method: `m${n}`, id: 1 },
      matchingRules: { body: { '$.id': rule({ match: 'integer' }) } },
    })),
    rpc,
  ],
  'WireMock, `matchesJsonPath`': [
    (count) => ({
      mappings: times(count, (n) => ({
        request: { method: 'POST', url: '/rpc', bodyPatterns: [{ matchesJsonPath: `$[?(@.method == 'm${n}')]` }] },
        response: { body: `${n}` },
      })),
    }),
    rpc,
  ],
}

const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

function folderWith(document) {
  const dir = mkdtempSync(join(folder, 'files-'))
  writeFileSync(join(dir, 'a.json'), JSON.stringify(document))
  return dir
}

async function serve([fileOf, partsOf], count) {
  const requestOf = (n) => ({ method: 'POST', path: '/rpc', ...partsOf(n) })
  const dir = folderWith(fileOf(count))
  const command = (port) => [
    process.execPath,
    'dist/cli.js',
    'serve',
    '--dir',
    dir,
    '--port',
    port,
    '--loglevel',
    'none',
  ]
  const server = await startServer(command, requestOf(0))
  for (let n = 0; n < count; n++) strictEqual((await call(server.port, requestOf(n))).text, `${n}`)
  const hits = writeScript(`${dir}.hits.lua`, times(count, requestOf))
  const misses = writeScript(`${dir}.misses.lua`, [requestOf(count)])
  return { ...server, hits, misses, rates: [] }
}

function lintMilliseconds([fileOf], count) {
  const dir = folderWith(fileOf(count))
  const begun = performance.now()
  execFileSync(process.execPath, ['dist/cli.js', 'lint', dir], { stdio: 'ignore' })
  return whole(performance.now() - begun)
}

const rows = []
for (const [name, kind] of Object.entries(KINDS)) {
  const [few, many] = [await serve(kind, FEW), await serve(kind, MANY)]
  for (let round = 0; round < 5; round++) {
    for (const { port, hits, rates } of [few, many]) rates.push(await wrk(port, hits, 1))
  }
  const missRate = await wrk(many.port, many.misses, 2, true)
  await Promise.all([few.stop(), many.stop()])
  rows.push({
    Operations: name,
    'Hits a second, 10 / 5,000': `${whole(median(few.rates))} / ${whole(median(many.rates))}`,
    Ratio: ratio(median(few.rates), median(many.rates)),
    'Misses a second at 5,000': whole(missRate),
    'First answer at 5,000, ms': whole(many.startMilliseconds),
    '`lint`, ms at 500 / 5,000': `${lintMilliseconds(kind, SOME)} / ${lintMilliseconds(kind, MANY)}`,
  })
}
printTable('Many operations on one path', rows)
