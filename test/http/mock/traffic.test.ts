import { deflateSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { interaction, JSON_TYPE, pact, regex } from '../../support/pacts.ts'

const files = {
  'a.json': pact([
    interaction('PUT /views/3', {
      description: 'pin a view',
      states: ['a view'],
      headers: JSON_TYPE,
      body: { title: 'Spring' },
    }),
    interaction('GET /orders/1', { matchingRules: { path: regex('/orders/\\d+') } }),
    interaction('POST /login', {
      headers: { ...JSON_TYPE, Authorization: 'Bearer fake' },
      body: { user: { password: 'a' } },
    }),
    interaction('OPTIONS /own', { response: { headers: { 'Access-Control-Allow-Origin': '*' } } }),
    interaction('GET /vary', { response: { headers: { Vary: 'Accept', 'X-Total': '3' } } }),
  ]),
}

describe('a miss', () => {
  test('names the closest interaction and the first difference, in the response and in one log line', async () => {
    const { call, logs } = await mockOf(files)
    const { headers, json } = await call('PUT /views/3', { json: { title: 'Autumn' } })
    expect(headers.get('content-type')).toBe('application/problem+json')
    expect(json.detail).toMatch(
      /^PUT \/views\/3 matches no interaction\. The closest is "pin a view": body \$\.title .*"Spring".*"Autumn"/,
    )
    expect(json.closest[0]).toMatchObject({
      consumer: 'web',
      provider: 'api',
      states: ['a view'],
      mismatches: [{ part: 'body', path: '$.title', expected: 'Spring', actual: 'Autumn' }],
    })
    expect(logs).toMatchObject([{ level: 'warn', result: 'miss', message: json.detail }])
  })

  test.each([
    ['POST /views/3', 'pin a view', 'method'],
    ['PUT /view/3', 'pin a view', 'path'],
    ['GET /orders/abc', 'GET /orders/1', 'path'],
    ['GET /api/v1/orders/1', 'GET /orders/1', 'path'],
  ])('of %s points at %s', async (line, description, part) => {
    const [closest, ...unrelated] = (await (await mockOf(files)).call(line)).json.closest
    expect(unrelated).toEqual([])
    expect([closest.description, closest.mismatches[0].part]).toEqual([description, part])
  })

  test.each([
    { json: { user: { password: 'hunter2' } } },
    { json: [{ password: 'hunter2' }] },
    { body: '{"password": "hunter2"' },
  ])('shows no credential of %j', async (request) => {
    const { call, logs } = await mockOf(files)
    const { text } = await call('POST /login?access_token=hunter2', {
      ...request,
      headers: { ...JSON_TYPE, Authorization: 'Bearer hunter2' },
    })
    expect(text).toContain('Bearer ***')
    expect(text + JSON.stringify(logs)).not.toContain('hunter2')
  })
})

test('a hit names the id that the admin routes list', async () => {
  const { call } = await mockOf(files)
  const id = (await call('GET /orders/7')).headers.get('x-pact-interaction')
  const { interactions } = (await call('GET /__admin/interactions')).json
  expect(interactions.filter((one) => one.id === id)).toMatchObject([
    { method: 'GET', path: '/orders/1', file: 'a.json' },
  ])
})

test.each([
  ['UTF-8', Buffer.from('Zoë').toString('latin1')],
  ['Latin-1', 'Zoë'],
])('a header in %s matches its text', async (_, sent) => {
  const { call } = await mockOf({ 'a.json': pact([interaction('GET /a', { headers: { 'X-Name': 'Zoë' } })]) })
  expect((await call('GET /a', { headers: { 'X-Name': sent } })).text).toBe('ok')
})

describe('a request body', () => {
  const send = async (body, encoding) =>
    (await mockOf(files)).call('PUT /views/3', {
      body,
      headers: { ...JSON_TYPE, ...(encoding && { 'Content-Encoding': encoding }) },
    })
  const json = '{"title":"Spring"}'

  test('may be compressed, or already decompressed by a gateway', async () => {
    expect((await send(gzipSync(json), 'gzip')).text).toBe('ok')
    expect((await send(deflateSync(json), 'deflate')).text).toBe('ok')
    expect((await send(json, 'gzip')).text).toBe('ok')
  })

  test.each([
    ['damaged', gzipSync(json).subarray(0, 20), 'gzip', 400, 'damaged'],
    ['too large', new Uint8Array(11 << 20), undefined, 413, 'requestBodyBytes'],
    ['too large once decompressed', gzipSync(new Uint8Array(64 << 20)), 'gzip', 413, 'decompressed'],
    ['too deep', '['.repeat(10_000), undefined, 413, 'jsonDepth'],
  ])('that is %s is refused by name', async (_, body, encoding, status, cause) => {
    const response = await send(body, encoding)
    expect([response.status, response.result]).toEqual([status, 'error'])
    expect(response.json.detail).toContain(cause)
  })

  test('is read from the Request when the adapter gives none', async () => {
    const { app } = await mockOf(files)
    const response = await app.fetch(
      new Request('http://localhost/views/3', { method: 'PUT', headers: JSON_TYPE, body: json }),
    )
    expect(await response.text()).toBe('ok')
  })
})

describe('CORS', () => {
  const Origin = 'https://shop.example'
  const preflight = {
    headers: { Origin, 'Access-Control-Request-Method': 'PUT', 'Access-Control-Request-Headers': 'x-a' },
  }

  test('allows the origin with credentials and exposes the headers', async () => {
    const { call } = await mockOf(files)
    expect(Object.fromEntries((await call('GET /vary', { headers: { Origin } })).headers)).toMatchObject({
      'access-control-allow-origin': Origin,
      'access-control-allow-credentials': 'true',
      'access-control-expose-headers': 'Vary, X-Total, X-Pact-Result, X-Pact-Interaction',
      vary: 'Accept, Origin',
    })
    expect((await call('GET /vary')).headers.has('access-control-allow-origin')).toBe(false)
    expect((await call('GET /none', { headers: { Origin } })).headers.get('access-control-allow-origin')).toBe(Origin)
  })

  test("answers a preflight without a key, unless the pact's own interaction does", async () => {
    const locked = await (await mockOf(files, { accessKey: 'secret-key' })).call('OPTIONS /own', preflight)
    expect([locked.status, locked.headers.get('access-control-allow-headers')]).toEqual([204, 'x-a'])
    const own = await (await mockOf(files)).call('OPTIONS /own', preflight)
    expect([own.status, own.headers.get('access-control-allow-origin')]).toEqual([200, '*'])
  })

  test('can be narrowed or switched off', async () => {
    const allowed = async (options) =>
      (await (await mockOf(files, options)).call('OPTIONS /x', preflight)).headers.get('access-control-allow-origin')
    expect(await allowed({ corsOrigin: ['https://other.example', `${Origin}/`] })).toBe(Origin)
    expect(await allowed({ corsOrigin: ['https://other.example'] })).toBeNull()
    expect(await allowed({ noCors: true })).toBeNull()
  })
})

test('no request gives a 500 or an unmarked response', async () => {
  const { call } = await mockOf(files, {
    lenient: true,
    echo: true,
    providerStateHeaderName: 'x-state',
    loglevel: 'none',
  })
  const piece = fc.oneof(
    fc.constantFrom(
      '/',
      '/views/3',
      '/orders/',
      '/__state/',
      '/__branch/',
      '/__key/',
      '%',
      '%2F',
      '%ff',
      '?',
      '&',
      '=',
    ),
    fc.string(),
  )
  const name = fc.constantFrom(
    'x-pact-state',
    'x-pact-provider',
    'x-state',
    'content-type',
    'content-encoding',
    'origin',
  )
  await fuzz(
    fc.asyncProperty(
      fc.constantFrom('GET', 'PUT', 'POST', 'HEAD'),
      fc.array(piece),
      fc.dictionary(name, fc.string()),
      fc.oneof(fc.json(), fc.uint8Array()),
      async (method, pieces, headers, body) => {
        const { status, result } = await call(`${method} /${pieces.join('').replaceAll(' ', '%20')}`, { headers, body })
        expect(status).toBeLessThan(500)
        expect(result).toMatch(/^(hit|miss|error)$/)
      },
    ),
  )
})
