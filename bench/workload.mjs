// The benchmark's interactions: half literal GETs, a quarter regex paths with a header rule, a quarter POSTs with
// body rules. Each comes as a pact interaction, a WireMock mapping, a request that hits and one that just misses.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const JSON_TYPE = { 'Content-Type': 'application/json' }
const PER_FILE = 10
const rule = (matcher) => ({ matchers: [matcher] })
const regex = (pattern) => rule({ match: 'regex', regex: pattern })

/** About 500 bytes. */
export const answerOf = (n) => ({
  id: n,
  name: `Item number ${n}`,
  description: 'A plain description of this item, long enough to stand for the text fields of a real resource.',
  price: { amount: 1999 + n, currency: 'EUR' },
  tags: ['new', 'featured', 'in-stock'],
  links: { self: `https://shop.example/items/${n}`, reviews: `https://shop.example/items/${n}/reviews` },
  variants: ['small', 'medium', 'large'].map((size, at) => ({ sku: `SKU-${n}-${at}`, size, stock: 10 * at + 3 })),
})

function literal(base) {
  const path = `${base}/summary`
  return {
    pact: { method: 'GET', path },
    mapping: { method: 'GET', url: path },
    hit: { method: 'GET', path },
    miss: { method: 'GET', path: `${base}/sumary` },
  }
}

function patterned(base) {
  const [pattern, token] = [`${base}/\\d+`, 'Bearer [a-z0-9]+']
  const hit = { method: 'GET', path: `${base}/8812`, headers: { Authorization: 'Bearer f00d42' } }
  const matchingRules = { path: regex(pattern), header: { Authorization: regex(token) } }
  return {
    pact: { method: 'GET', path: `${base}/1`, headers: { Authorization: 'Bearer abc' }, matchingRules },
    mapping: { method: 'GET', urlPathPattern: pattern, headers: { Authorization: { matches: token } } },
    hit,
    miss: { ...hit, headers: { Authorization: 'Basic f00d42' } },
  }
}

function posted(base) {
  const request = { method: 'POST', path: `${base}/orders`, headers: JSON_TYPE }
  const body = {
    '$.sku': regex('[A-Z]{3}-\\d+'),
    '$.count': rule({ match: 'integer' }),
    '$.note': rule({ match: 'type' }),
  }
  const placeholder = (name) => `\${json-unit.${name}}`
  const equalToJson = {
    sku: `${placeholder('regex')}[A-Z]{3}-\\d+`,
    count: placeholder('any-number'),
    note: placeholder('any-string'),
  }
  return {
    pact: { ...request, body: { sku: 'ABC-1', count: 1, note: 'a note' }, matchingRules: { body } },
    mapping: {
      method: 'POST',
      url: request.path,
      headers: { 'Content-Type': { contains: 'json' } },
      bodyPatterns: [{ equalToJson }],
    },
    hit: { ...request, body: '{"sku":"XYZ-4711","count":12,"note":"Leave it at the door"}' },
    miss: { ...request, body: '{"sku":"XYZ-4711","count":"12","note":"Leave it at the door"}' },
  }
}

export function casesOf(count) {
  return Array.from({ length: count }, (_, n) => ({
    ...[literal, patterned, literal, posted][n % 4](`/service${Math.floor(n / PER_FILE)}/resource${n}`),
    answer: answerOf(n),
  }))
}

/** The pact files, indented as Pact's libraries write them, as [name, text] pairs. */
export function pactFiles(cases) {
  return chunks(cases).map((chunk, file) => {
    const interactions = chunk.map(({ pact, answer }) => ({
      description: `request ${answer.id}`,
      request: pact,
      response: { status: 200, headers: JSON_TYPE, body: answer },
    }))
    const metadata = { pactSpecification: { version: '3.0.0' } }
    const parties = { consumer: { name: 'web' }, provider: { name: `service${file}` } }
    return [`${file}.json`, JSON.stringify({ ...parties, interactions, metadata }, null, 2)]
  })
}

const chunks = (cases) =>
  Array.from({ length: Math.ceil(cases.length / PER_FILE) }, (_, at) => cases.slice(at * PER_FILE, (at + 1) * PER_FILE))

/** Writes `folder`/pacts and `folder`/mappings. */
export function writeWorkload(folder, cases) {
  for (const name of ['pacts', 'mappings']) mkdirSync(join(folder, name), { recursive: true })
  for (const [name, text] of pactFiles(cases)) writeFileSync(join(folder, 'pacts', name), text)
  for (const [file, chunk] of chunks(cases).entries()) {
    const mappings = chunk.map(({ mapping, answer }) => ({
      request: mapping,
      response: { status: 200, headers: JSON_TYPE, body: JSON.stringify(answer) },
    }))
    writeFileSync(join(folder, 'mappings', `${file}.json`), JSON.stringify({ mappings }))
  }
}

/** The same scattered order every time, so that a slow server meets a fair sample. */
export const scattered = (items) => items.map((_, at) => items[(at * 7_919) % items.length])
