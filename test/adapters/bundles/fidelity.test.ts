// What must survive the trip through each built bundle.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { bundleOf, CLOUDS, deploy, putAll, send } from '../../support/bundles.ts'
import { binary, pact } from './pacts.ts'

const BYTES = Buffer.from(Array.from({ length: 256 }, (_, at) => 255 - at))
const GZIPPED = gzipSync('hello '.repeat(50))
const MARKED = Buffer.from('\uFEFFcafé')
const COOKIES = [
  ['only=a/b==; Priority=High'],
  ['a=1; Max-Age=0; Path=/x; Expires=Wed, 01 Jan 2031 00:00:00 GMT; HttpOnly; Secure; SameSite=None', 'b='],
  ['a=YQ==; secure; Partitioned', 'b="x y"; Domain=a.test', 'c=%41'],
]
const PATHS = ['/a%2Fb', '/a/b', '/S%C3%A3o%20Paulo', '/100%25', '/what%23', '/a+b', '//twice']
const json = (content) => ({ contentType: 'application/json', content })
const FILE = pact([
  [{ method: 'PUT', path: '/bytes', body: binary(BYTES) }, { body: binary(BYTES) }],
  [{ path: '/marked' }, { body: binary(MARKED, 'text/plain') }],
  [{ path: '/gzip' }, { headers: { 'Content-Encoding': ['gzip'] }, body: binary(GZIPPED) }],
  [{ method: 'POST', path: '/json', body: json({ a: 1 }) }, { status: 201 }],
  [{ path: '/search', body: json({ a: 1 }) }, {}],
  [{ path: '/query', query: { id: ['2', '1', 'a,b'], 'a b': ['+&=%'], empty: [''] } }, {}],
  [{ path: '/headers', headers: { 'X-Tag': ['a', 'b'], Cookie: ['a=1; b=2'] } }, { headers: { 'X-Tag': ['c', 'd'] } }],
  [{ path: '/accents', headers: { 'X-Name': ['Zoë'] } }, { headers: { 'X-Name': ['Zoë 日本'] } }],
  [
    { method: 'HEAD', path: '/head' },
    { status: 202, headers: { ETag: ['"1"'] } },
  ],
  ...[204, 205, 304].map((status) => [{ path: `/${status}` }, { status, body: json({}) }]),
  ...COOKIES.map((lines, at) => [{ path: `/cookies/${at}` }, { headers: { 'Set-Cookie': lines } }]),
  ...PATHS.map((path, at) => [{ path: path === '/a%2Fb' ? path : decodeURIComponent(path) }, { body: json([at]) }]),
])

describe.each([
  ['workers', 'workerd'],
  ['azure', 'HTTP streams'],
  ['lambda', 'function-url'],
  ['lambda', 'rest-api'],
  ['lambda', 'alb-multi-value'],
])('%s (%s)', (cloud, LAMBDA_SERVICE) => {
  let deployment: Awaited<ReturnType<typeof deploy>>
  const call = (path, options) => send(deployment.urls[0], path, options)
  beforeAll(async () => {
    deployment = await deploy(cloud, { instances: 1, env: { LAMBDA_SERVICE }, watched: false })
    await putAll(deployment.pacts, [['a.json', FILE]])
  })
  afterAll(() => deployment?.stop())

  test('bytes, both ways', async () => {
    const headers = { 'content-type': 'application/octet-stream' }
    expect((await call('/bytes', { method: 'PUT', headers, body: BYTES })).bytes).toEqual(BYTES)
    expect((await call('/marked')).bytes).toEqual(MARKED)
  })

  test.each(['gzip', 'identity'])('an encoded body, for a caller that accepts %s', async (accepted) => {
    const reply = await call('/gzip', { headers: { 'accept-encoding': accepted } })
    expect([reply.headers['content-encoding'], reply.bytes]).toEqual([['gzip'], GZIPPED])
  })

  test('a chunked or compressed request', async () => {
    const post = (headers, body) =>
      call('/json', { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body })
    expect((await post({ 'transfer-encoding': 'chunked' }, '{"a":1}')).status).toBe(201)
    expect((await post({ 'content-encoding': 'gzip' }, gzipSync('{"a":1}'))).status).toBe(201)
  })

  test('the body of a GET', async () => {
    const reply = await call('/search', { headers: { 'content-type': 'application/json' }, body: '{"a":1}' })
    expect(reply.status).toBe(200)
  })

  test('repeated parameters and headers', async () => {
    expect((await call('/query?id=2&id=1&id=a,b&a+b=%2B%26%3D%25&empty')).status).toBe(200)
    expect((await call('/query?id=2,1,a,b&a+b=%2B%26%3D%25&empty')).status).toBe(404)
    const reply = await call('/headers', { headers: { 'x-tag': ['a', 'b'], cookie: 'a=1; b=2' } })
    expect(reply.headers['x-tag']?.join(', ')).toBe('c, d')
  })

  test('a header in UTF-8', async () => {
    const wire = (text) => Buffer.from(text).toString('latin1')
    const reply = await call('/accents', { headers: { 'x-name': wire('Zoë') } })
    expect([reply.status, reply.headers['x-name']]).toEqual([200, [wire('Zoë 日本')]])
  })

  test('cookies, letter for letter', async () => {
    for (const [at, lines] of COOKIES.entries())
      expect((await call(`/cookies/${at}`)).headers['set-cookie']).toEqual(lines)
  })

  test('encoded paths', async () => {
    for (const [at, path] of PATHS.entries()) expect((await call(path)).text, path).toBe(`[${at}]`)
  })

  test('responses without a body', async () => {
    expect(await call('/head', { method: 'HEAD' })).toMatchObject({ status: 202, headers: { etag: ['"1"'] }, text: '' })
    for (const status of [204, 205, 304]) expect(await call(`/${status}`)).toMatchObject({ status, text: '' })
  })
})

describe.each(CLOUDS)('the %s bundle', (cloud) => {
  test('carries no SDK but its own', () => {
    const source = readFileSync(bundleOf(cloud), 'utf8')
    expect([source.includes('ListObjectsV2'), source.includes('x-ms-version')]).toEqual([
      cloud === 'lambda',
      cloud === 'azure',
    ])
  })

  test('names a bad setting to every caller', async ({ onTestFinished }) => {
    const { urls, stop } = await deploy(cloud, { instances: 1, env: { PACTHOST_MISS_STATUS: 'teapot' } })
    onTestFinished(stop)
    for (const path of ['/a', '/__admin/health']) {
      const { status, headers, text } = await send(urls[0], path)
      expect([status, headers['x-pact-result']]).toEqual([503, ['error']])
      expect(JSON.parse(text).detail).toContain('PACTHOST_MISS_STATUS')
    }
  })
})
