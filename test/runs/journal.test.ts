import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { StorageError } from '../../src/index.ts'
import { pact } from '../support/pacts.ts'
import { instances, intercepted, times } from './support.ts'

test('hits, misses and errors are recorded, filtered and counted', async () => {
  const { a, b, admin, journal, report } = await instances(
    { provider: 'api', states: ['full'] },
    { providerStateHeaderName: 'x-s' },
  )
  await a.call('GET /__run/r/cart')
  await b.call('POST /__run/r/cart?a=1&a=2', {
    body: '{"item": 9007199254740993}',
    headers: { 'Content-Type': 'application/json' },
  })
  await a.call('GET /__run/r/__state/nope/cart')
  await a.call('POST /__run/r/cart', { body: new Uint8Array(11 * 1024 * 1024) })
  await a.call('GET /__run/r/cart', { headers: { 'x-s': '(' } })
  await a.call('OPTIONS /__run/r/cart', { headers: { Origin: 'http://shop', 'Access-Control-Request-Method': 'GET' } })

  const [hit, miss, ...errors] = await journal()
  expect(hit).toMatchObject({ result: 'hit', states: ['full'], interaction: { description: 'a full cart' } })
  expect(hit.request).toMatchObject({ method: 'GET', path: '/cart', body: null })
  expect(miss.request).toMatchObject({ query: { a: ['1', '2'] }, body: { content: '{"item": 9007199254740993}' } })
  expect(miss.closest[0].mismatches.map(({ path }) => path)).toEqual(['a', '$.item'])
  expect((await admin('GET /runs/r/requests?result=miss')).text).toContain('"actual":9007199254740993')
  expect(errors.map(({ result, status }) => `${result} ${status}`)).toEqual(['error 400', 'error 413', 'error 400'])
  expect(await journal('?result=miss,error')).toEqual([miss, ...errors])
  expect(await journal(`?interaction=${hit.interaction.id}`)).toEqual([hit])

  const counts = await report()
  expect(counts).toMatchObject({
    total: 5,
    hits: 1,
    misses: 1,
    errors: 3,
    interactions: [{ ...hit.interaction, calls: 1 }],
  })
  expect(counts.unused.map(({ description }) => description)).toEqual([
    'an empty cart',
    'add an item',
    'a user',
    'ping',
    'GET /flags',
  ])
  for (const query of [
    'result=mis',
    'results=miss',
    'limit=0',
    'limit=x',
    'order=up',
    'cursor=x',
    'interaction=ping',
  ]) {
    expect((await admin(`GET /runs/r/requests?${query}`)).status).toBe(400)
  }
})

test('calls stay in the report when their pact is replaced', async () => {
  const { a, report } = await instances({ provider: 'stock' })
  const id = (await a.call('GET /__run/r/ping')).headers.get('x-pact-interaction')
  await a.put('stock.json', pact([], { provider: 'stock' }))
  expect((await report()).interactions).toEqual([{ id, calls: 1, faults: 0 }])
})

test.each(['oldest', 'newest'])('pages, %s first, hold every entry once and read no other', async (order) => {
  let reads = 0
  const data = intercepted((method, key) => {
    if (method === 'get' && key.startsWith('journals/')) reads++
  })
  const { a, admin, report } = await instances({}, { data })
  for (let n = 0; n < 20; n++) await a.call(`GET /__run/r/${n}`)
  await report()
  const paths = []
  for (let cursor = ''; cursor !== null; ) {
    const { json } = await admin(`GET /runs/r/requests?order=${order}&limit=10&cursor=${cursor}`)
    expect([json.total, json.requests.length]).toEqual([20, 10])
    paths.push(...json.requests.map(({ request }) => request.path))
    cursor = json.next
  }
  const sent = Array.from({ length: 20 }, (_, n) => `/${n}`)
  expect([paths, reads]).toEqual([order === 'oldest' ? sent : sent.reverse(), 20])
})

test('a page of large entries ends early', async () => {
  const { a, admin } = await instances({})
  await times(120, () => a.call('POST /__run/r/x', { body: '"'.repeat(16_000) }))
  const first = await admin('GET /runs/r/requests?limit=1000')
  const second = await admin(`GET /runs/r/requests?cursor=${first.json.next}`)
  expect(first.bytes.length).toBeLessThan(3.1 * 1024 * 1024)
  expect(first.json.requests.length + second.json.requests.length).toBe(120)
})

test('bodies are decompressed, cut between characters, and binary ones marked', async () => {
  const { a, journal } = await instances({})
  const send = (body, headers) => a.call('POST /__run/r/x', { body, headers })
  await send(`a${'é'.repeat(200_000)}`)
  await send(new Uint8Array([0, 255, 1]))
  await send(new Uint8Array(20_000))
  await send(gzipSync('plain'), { 'Content-Encoding': 'gzip' })
  await send(new Uint8Array([0xe9]), { 'Content-Type': 'text/plain; charset=iso-8859-1' })
  expect((await journal()).map(({ request }) => request.body)).toEqual([
    { size: 400_001, truncated: true, encoding: 'text', content: `a${'é'.repeat(8191)}` },
    { size: 3, truncated: false, encoding: 'base64', content: 'AP8B' },
    { size: 20_000, truncated: true, encoding: 'base64', content: Buffer.alloc(16_384).toString('base64') },
    { size: 5, truncated: false, encoding: 'text', content: 'plain' },
    { size: 1, truncated: false, encoding: 'text', content: 'é' },
  ])
})

test('a passing failure loses no entry', async () => {
  const failed = new Set()
  const data = intercepted((method, key) => {
    if (method !== 'put' || !key.startsWith('journals/') || failed.has(key)) return
    failed.add(key)
    throw new StorageError('Try again')
  })
  const { a, report } = await instances({}, { data })
  await times(5, () => a.call('GET /__run/r/ping'))
  expect((await report()).hits).toBe(5)
})

test('a header is recorded as the text that was matched', async () => {
  const { a, journal } = await instances({})
  await a.call('GET /__run/r/ping', { headers: { 'X-City': Buffer.from('Tromsø').toString('latin1') } })
  expect((await journal())[0].request.headers['x-city']).toBe('Tromsø')
})
