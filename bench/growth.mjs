// Time and memory for bodies of a size and of ten times that size. Each is served by a fresh process.
import { strictEqual } from 'node:assert'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { median, printTable, ratio, whole } from './figures.mjs'
import { call, startServer } from './process.mjs'

const rule = (matcher) => ({ matchers: [matcher] })
const TYPE = rule({ match: 'type' })
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const item = (n) => ({ id: n, sku: `ABC-${n}`, price: 1.5 })
const part = (n) => `--b\r\nContent-Disposition: form-data; name="p${n}"\r\n\r\n${'x'.repeat(2_000)}\r\n`
const itself = (body) => ({ example: body, sent: body })

/** Each gives, for a count, the contract's example and rules and the body to send. */
const KINDS = {
  'JSON items under rules': [
    'application/json',
    10_000,
    (count) => ({
      example: [item(0)],
      rules: {
        $: TYPE,
        '$[*].id': rule({ match: 'integer' }),
        '$[*].sku': rule({ match: 'regex', regex: '[A-Z]+-\\d+' }),
      },
      sent: JSON.stringify(times(count, item)),
    }),
  ],
  'JSON items under arrayContains': [
    'application/json',
    10_000,
    (count) => ({
      example: times(5, (n) => item(count - 1 - n)),
      rules: {
        $: rule({ match: 'arrayContains', variants: times(5, (index) => ({ index, rules: { '$.price': TYPE } })) }),
      },
      sent: JSON.stringify(times(count, item)),
    }),
  ],
  'XML elements under rules': [
    'application/xml',
    5_000,
    (count) => ({
      example: '<all><item id="0">a</item></all>',
      rules: { '$.all.item': TYPE },
      sent: `<all>${times(count, (n) => `<item id="${n}">text ${n}</item>`).join('')}</all>`,
    }),
  ],
  'Form fields': [
    'application/x-www-form-urlencoded',
    5_000,
    (count) => itself(times(count, (n) => `f${n}=v%20${n}`).join('&')),
  ],
  'Multipart parts': [
    'multipart/form-data; boundary=b',
    90,
    (count) => itself(`${times(count, part).join('')}--b--\r\n`),
  ],
  'Characters under a regex with a lookahead': [
    'text/plain',
    100_000,
    (count) => ({
      example: 'a1',
      rules: { $: rule({ match: 'regex', regex: '(?=.*\\d)(\\w+ ?)+' }) },
      sent: `${'word '.repeat(count / 5)}1`,
    }),
  ],
}

const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

async function measure(type, { example, rules, sent }) {
  const headers = { 'Content-Type': type }
  const request = { method: 'POST', path: '/', headers }
  const interactions = [
    { request: { ...request, body: example, matchingRules: { body: rules ?? {} } }, response: { status: 200 } },
  ]
  writeFileSync(join(folder, 'a.json'), JSON.stringify({ interactions }))
  const command = (port) => [process.execPath, 'dist/cli.js', 'serve', '-d', folder, '-p', port, '-l', 'none']
  const server = await startServer(command, { path: '/__admin/health' })
  const idle = server.peakMegabytes()
  const durations = []
  let megabytes
  for (let round = 0; round < 15; round++) {
    const begun = performance.now()
    strictEqual((await call(server.port, { ...request, body: sent })).status, 200)
    durations.push(performance.now() - begun)
    megabytes ??= server.peakMegabytes() - idle
  }
  await server.stop()
  return { milliseconds: median(durations), megabytes }
}

const rows = []
for (const [name, [type, count, make]] of Object.entries(KINDS)) {
  const [small, large] = [await measure(type, make(count)), await measure(type, make(10 * count))]
  rows.push({
    Body: name,
    Count: `${whole(count)} / ${whole(10 * count)}`,
    Milliseconds: `${small.milliseconds.toFixed(1)} / ${large.milliseconds.toFixed(1)}`,
    Ratio: ratio(large.milliseconds, small.milliseconds),
    'Megabytes added by one request': `${whole(small.megabytes)} / ${whole(large.megabytes)}`,
  })
}
printTable('Growth', rows)
process.exit()
