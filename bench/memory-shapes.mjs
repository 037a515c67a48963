// Files at or near the limits: ordinary ones, and the shapes that cost most memory for their size.
// Each shape gives files by name. If it is served at all, it answers GET /big.
import { zipSync } from 'fflate'
import { casesOf } from './workload.mjs'

const MB = 2 ** 20
const JSON_TYPE = { 'Content-Type': 'application/json' }
const GET_BIG = { method: 'GET', path: '/big' }

/** As many of `unitOf(0)`, `unitOf(1)`… as fit in a file of this size. */
function filled(megabytes, unitOf, most = Number.POSITIVE_INFINITY) {
  const units = []
  for (let room = megabytes * MB - 1_000; units.length < most; ) {
    const unit = unitOf(units.length)
    room -= Buffer.byteLength(unit)
    if (room < 0) break
    units.push(unit)
  }
  return units.join('')
}

const entry = (value) => `${JSON.stringify(value)},`
const pact = (others, body = '1') =>
  `{"consumer":{"name":"c"},"provider":{"name":"p"},"interactions":[${others}
  {"description":"big","request":${JSON.stringify(GET_BIG)},"response":{"status":200,"body":${body}}}]}`
const pactOfList = (unitOf, most) => ({ 'big.json': pact('', `[${filled(20, (n) => `${unitOf(n)},`, most)}0]`) })
const mappings = (others, response = '"body":"1"') =>
  `{"mappings":[${others}{"request":{"method":"GET","url":"/big"},"response":{${response}}}]}`
const contract = (request, response = '') =>
  `request:\n  method: GET\n  url: /big\nresponse:\n  status: 200\n${response}\n${request}`
const yamlResponse = (body) => ({ 'big.yml': contract('', `  body:${body}`) })
const yamlRequest = (body) => ({
  'big.yml': contract(`---\nresponse: {status: 200}\nrequest:\n  method: POST\n  url: /a\n  body:${body}`),
})
const jar = (files) => ({
  'big-stubs.jar': zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))),
})
const times = (count, entryOf) => Object.fromEntries(Array.from({ length: count }, (_, n) => entryOf(n)))
const key = (n) => `k${n.toString(36)}`

function ordinary(megabytes, entryOf) {
  const cases = casesOf(megabytes * 1_600)
  return filled(megabytes, (n) => entryOf(cases[n]), cases.length)
}
const interactionOf = ({ pact: request, answer }) => ({
  description: `request ${answer.id}`,
  request,
  response: { status: 200, headers: JSON_TYPE, body: answer },
})
const mappingOf = ({ mapping, answer }) => entry({ request: mapping, response: { body: JSON.stringify(answer) } })
const bodyFiles = (count, megabytes) => ({
  'mappings/big.json': mappings(
    filled(1, (n) => entry({ request: { url: `/${n}` }, response: { bodyFileName: `${n}.bin` } }), count - 1),
    `"bodyFileName":"${count - 1}.bin"`,
  ),
  ...times(count, (n) => [`__files/${n}.bin`, 'a'.repeat(megabytes * MB)]),
})

export const SHAPES = {
  'YAML: contracts': () => ({
    'big.yml': contract(
      filled(
        2,
        (n) => `---\nrequest:\n  method: GET\n  url: /a/${n}\nresponse:\n  status: 200\n  body:\n    id: ${n}\n`,
      ),
    ),
  }),
  'YAML: records': () => yamlResponse(`\n${filled(2, (n) => `  - {id: ${n}, name: x}\n`)}`),
  'YAML: records in a request': () => yamlRequest(`\n${filled(2, (n) => `  - {id: ${n}, name: x}\n`, 49_990)}`),
  'YAML: the most nodes': () => yamlResponse(` [${'? ,'.repeat(185_000)}]`),
  'YAML: the most keys': () => yamlResponse(` {${filled(2, (n) => `${key(n)},`, 370_000)}}`),
  'YAML: a million numbers': () => yamlResponse(` [${filled(2, () => '1,')}]`),
  'YAML: aliases': () => yamlResponse(` [&a {${filled(1, (n) => `${key(n)}: 1,`, 490)}}${', {<<: *a}'.repeat(1_000)}]`),
  'YAML: aliases in a request': () => yamlRequest(` [&a [${'1,'.repeat(990)}]${', *a'.repeat(990)}]`),
  'Pact: indented': () => ({
    'big.json': pact(ordinary(20, (one) => `${JSON.stringify(interactionOf(one), null, 2)},`)),
  }),
  'Pact: compact': () => ({ 'big.json': pact(ordinary(20, (one) => entry(interactionOf(one)))) }),
  'Pact: tiny interactions': () => ({
    'big.json': pact(filled(20, (n) => entry({ request: { method: 'GET', path: `/${n}` }, response: {} }), 49_999)),
  }),
  'Pact: broken interactions': () => ({ 'big.json': pact('0,'.repeat(490_000)) }),
  'Pact: one text, not Latin': () => ({ 'big.json': pact('', `"€${'a'.repeat(20 * MB - 1_000)}"`) }),
  'Pact: base64': () => ({
    'big.json': pact('', `{"contentType":"image/png","encoded":"base64","content":"${'AAAA'.repeat(5 * MB - 1_000)}"}`),
  }),
  'Pact: numbers': () => pactOfList((n) => n, 1_990_000),
  'Pact: short strings': () => pactOfList((n) => `"${key(n)}"`, 1_500_000),
  'Pact: empty objects': () => pactOfList(() => '{}', 1_990_000),
  'Pact: the most empty objects': () => pactOfList(() => '{}', 1_200_000),
  'Pact: distinct keys': () => pactOfList((n) => `{"${key(n)}":0}`, 990_000),
  'Pact: integer keys': () => pactOfList(() => '{"1000":0}', 150_000),
  'Pact: JSON in a string': () => ({
    'big.json': pact('', `"[${'{},'.repeat(990_000)}0]","headers":${JSON.stringify(JSON_TYPE)}`),
  }),
  'Pact: rules': () => ({
    'big.json': pact(
      '',
      `{},"matchingRules":{"body":{${filled(20, (n) => `"$.${key(n)}":{"matchers":[{"match":"type"}]},`, 100_000)}"$":{"matchers":[]}}}`,
    ),
  }),
  'Mappings: ordinary': () => ({ 'mappings/big.json': mappings(ordinary(20, mappingOf)) }),
  'Mappings: tiny': () => ({
    'mappings/big.json': mappings(filled(20, (n) => entry({ request: { url: `/${n}` }, response: {} }), 49_999)),
  }),
  'Mappings: one JSON body': () => ({
    'mappings/big.json': mappings('', `"jsonBody":[${filled(20, (n) => entry({ id: n, name: `Item number ${n}` }))}0]`),
  }),
  'Body files: one of 20 MB': () => bodyFiles(1, 20),
  'Body files: five of 19 MB': () => bodyFiles(5, 19),
  'Jar: 19,000 mappings': () =>
    jar({
      'mappings/big.json': mappings(''),
      ...times(19_000, (n) => [
        `mappings/${n}.json`,
        JSON.stringify({ request: { url: `/${n}` }, response: { body: 'a'.repeat(1_000) } }),
      ]),
    }),
  'Jar: 48 MB of body files': () => jar(bodyFiles(3, 16)),
  'Jar: 48 MB of mappings': () => {
    const text = mappings(ordinary(16, mappingOf))
    return jar(times(3, (n) => [`mappings/${n}.json`, text]))
  },
}

export const HEALTHY = { 'healthy.json': pact('').replace('/big', '/healthy') }
