import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createApp, memoryStore } from '../../src/index.ts'
import { parseWebhooks } from '../../src/settings/webhook.ts'
import { valuesOf } from '../../src/webhooks/event.ts'
import { render } from '../../src/webhooks/render.ts'
import { fuzz } from '../support/fuzz.ts'
import { EVENT, hook, slot } from './support.ts'

const url = 'https://ci.example/SECRET'
const NAME = slot('consumerName')
const rendered = (request, consumerName) =>
  render(parseWebhooks(JSON.stringify(hook({ url, ...request })))[0].request, { ...valuesOf(EVENT), consumerName })

test.each([
  ['[{"name": SECRET}]', 'must be JSON text'],
  ['[{"name": "SECRET"},]', 'a comma too many'],
  ['SECRET/webhooks.json', 'and not its name'],
  ['// SECRET\n[]', 'starts with "["'],
  [hook({ url, body: { SECRET: [2 ** 60] } }), 'too long to be kept exactly'],
  [['SECRET'], 'webhook 1: it must be an object'],
  [[hook({ url }), hook({ url })], 'webhook 2: the name "ci" is taken'],
  [hook({ url }, { name: undefined }), 'name must be'],
  [hook({ url }, { events: [] }), 'events must be a list'],
  [hook({ url }, { events: ['contract_publish'] }), 'the nearest is "contract_published"'],
  [hook({ url }, { consumer: { label: 'x' } }), 'consumer must be a name'],
  [hook({ url, header: {} }), '"header" is an unknown field; the nearest is "headers"'],
  [hook({ url: 'ftp://ci.example/SECRET' }), 'http or https URL'],
  [hook({ url: `https:///${NAME}/SECRET` }), 'http or https URL'],
  [hook({ url: `https://${NAME}.example/SECRET` }), 'only in its path and query'],
  [hook({ url: `https://SECRET@ci.example${NAME}` }), 'only in its path and query'],
  [hook({ url: `${url}/${slot('pactURL')}` }), 'the nearest is "pactUrl"'],
  [hook({ url, headers: { 'X-Key': `SECRET \${user.token}` } }), 'not written as'],
  [hook({ url, headers: { Host: 'SECRET' } }), 'host cannot be set'],
  [hook({ url, headers: { 'X-Key': 'SECRET\n' } }), 'printable ASCII'],
  [hook({ url, headers: { 'Authorization: SECRET': '' } }), 'no header can have'],
  [hook({ url, headers: { Authorization: 'SECRET' }, username: 'SECRET' }), 'give one of'],
  [hook({ url, body: `{"SECRET": ${NAME}}` }), 'values inside strings'],
  [hook({ url, body: 'token=SECRET' }), 'another Content-Type'],
  [hook({ url, body: {}, headers: { 'Content-Type': 'text/plain' } }), 'must be a string'],
  [hook({ url, body: {}, method: 'get' }), 'a GET cannot'],
])('%j is refused at start, without its secret', (given, cause) => {
  const start = () =>
    createApp({ store: memoryStore(), webhooks: typeof given === 'string' ? given : JSON.stringify(given) })
  expect(start).toThrow(cause)
  expect(start).toThrow(/^webhooks (?!.*SECRET)/s)
})

test("reads the broker's spelling of names, and a byte order mark", () => {
  const given = hook({ url }, { events: [{ name: 'contract_published' }], provider: { name: 'api' }, description: 'x' })
  expect(parseWebhooks(`\uFEFF${JSON.stringify(given)}`)).toMatchObject([
    { events: ['contract_published'], provider: 'api' },
  ])
})

test('any value arrives as itself, and changes nothing around it', () => {
  const pieces = fc.constantFrom(...'/\\?#@:.%&="\'<>\r\n\0 é😀', '..', '%2e', '$&', slot('pactUrl'))
  const values = fc.array(fc.oneof(pieces, fc.string()), { minLength: 1 }).map((parts) => parts.join(''))
  const check = (value) => {
    const headers = { 'X-Name': `<${NAME}>` }
    const sent = rendered({ url: `${url}/${NAME}/go?a=${NAME}&b=1`, headers, body: { a: [`<${NAME}>`] } }, value)
    if (value === '.' || value === '..') return expect(sent).toBeUndefined()
    const { origin, pathname, searchParams } = new URL(sent.url)
    expect([origin, ...pathname.split('/').map(decodeURIComponent)]).toEqual([
      'https://ci.example',
      ...['', 'SECRET', value, 'go'],
    ])
    expect(Object.fromEntries(searchParams)).toEqual({ a: value, b: '1' })
    expect(sent.headers['x-name']).toMatch(/^<[ -~]*>$/)
    expect(JSON.parse(sent.body)).toEqual({ a: [`<${value}>`] })
    const form = { headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body: `a=${NAME}&b=1` }
    expect(Object.fromEntries(new URLSearchParams(rendered(form, value).body))).toEqual({ a: value, b: '1' })
  }
  for (const dots of ['.', '..']) check(dots)
  fuzz(fc.property(values, (value) => void check(value)))
})

test.each([
  ['application/xml', '&#60;a&#62; &#34;&#38;'],
  ['text/html; charset=utf-8', '&#60;a&#62; &#34;&#38;'],
  ['text/plain', '<a> "&'],
  ['application/x-ndjson', '<a>\\n\\"&'],
])('in %s a value is %s', (type, body) => {
  expect(rendered({ headers: { 'content-type': type }, body: NAME }, '<a>\n"&').body).toBe(body)
})

test('a user, in the URL or beside it, becomes a header', () => {
  const expected = { url, headers: { authorization: `Basic ${btoa('u:p@ss')}` } }
  expect(rendered({ url: url.replace('//', '//u:p%40ss@') })).toMatchObject(expected)
  expect(rendered({ username: 'u', password: 'p@ss' })).toMatchObject(expected)
})

test.each([
  [undefined, 'pending pending INPROGRESS pending'],
  [{ success: true, url }, 'success success SUCCESSFUL succeeded'],
  [{ success: false, url }, 'failure failed FAILED failed'],
])("the result %j has the broker's words", (verification, words) => {
  const values = valuesOf({ ...EVENT, verification })
  const hosts = ['github', 'gitlab', 'bitbucket', 'azureDevOps']
  expect(hosts.map((host) => values[`${host}VerificationStatus`]).join(' ')).toBe(words)
})
