import { afterEach, expect, test, vi } from 'vitest'
import { memoryStore, StorageError } from '../../src/index.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'
import { pipelineOver } from './support.ts'

afterEach(() => vi.useRealTimers())

const answering = (response, lines = ['GET /a'], options = {}) =>
  pact(
    lines.map((line) => interaction(line, { response })),
    options,
  )

/** One instance takes the pipeline's calls, and another serves. `reads` are the second's, of the ledger. */
async function instances(options = {}, files = {}) {
  const ledger = memoryStore()
  const first = await mockOf(files, { ledger, refreshSeconds: options.refreshSeconds ?? 0 })
  const watch = { reads: [], isDown: false }
  const watched =
    (method) =>
    async (key, ...rest) => {
      if (watch.isDown) throw new StorageError('the ledger is down', 'denied')
      watch.reads.push(key)
      return ledger[method](key, ...rest)
    }
  const second = await mockOf(
    {},
    { ...options, store: first.store, ledger: { ...ledger, get: watched('get'), list: watched('list') } },
  )
  const pipeline = pipelineOver((line, json) => first.call(line, { json }))
  await pipeline.createEnvironment('prod')
  const goLive = async (pacts, version, how = 'deploy') => {
    await pipeline.publish(pacts, version)
    return pipeline[how](JSON.parse([pacts].flat()[0]).consumer.name, version, 'prod')
  }
  const live = (path) => second.call(`GET /__environment/prod${path}`)
  return { ...pipeline, first, call: second.call, watch, goLive, live }
}

test('serves what is deployed, by path, header or run, while others get the main pacts at no cost', async () => {
  const { goLive, publish, call, live, watch } = await instances()
  await goLive(answering('one'), '1')
  await publish(answering('two', ['GET /a', 'GET /new']), '2')
  expect([(await call('GET /a')).text, watch.reads]).toEqual(['two', []])

  expect((await live('/a')).text).toBe('one')
  expect((await live('/new')).json.closest[0].file).toMatch(/^_environment-prod\/web-api-/)
  expect((await call('GET /a', { headers: { 'X-Pact-Environment': 'prod' } })).text).toBe('one')
  await call('PUT /__admin/runs/r', { json: { environment: 'prod' } })
  expect((await call('GET /__run/r/a')).text).toBe('one')
  expect((await call('GET /__admin/runs/r/report')).json).toMatchObject({
    interactions: [{ description: 'GET /a' }],
    unused: [],
  })
  await call('PATCH /__admin/runs/r', { json: { environment: null } })
  expect((await call('GET /__run/r/a')).text).toBe('two')
})

test('an unknown environment is an error, and an empty one a miss that says so', async () => {
  const { publish, call, live, createEnvironment } = await instances({ refreshSeconds: 60 })
  await publish(answering('main'), '1')
  expect(await call('GET /__environment/prd/a')).toMatchObject({
    status: 400,
    result: 'error',
    json: { nearest: ['prod'] },
  })
  expect((await call('PUT /__admin/runs/r', { json: { environment: 'prd' } })).status).toBe(400)
  expect((await call('GET /__admin/interactions?environment=prd')).status).toBe(400)
  expect((await live('/a')).json.detail).toContain('No consumer version with a pact is deployed or released there')

  await createEnvironment('eu/test')
  expect((await call('GET /__environment/eu~test/a')).result).toBe('miss')
})

test('a deployment is in force at once where it was recorded, and elsewhere within the interval', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const { goLive, first, live, watch } = await instances({ refreshSeconds: 5 })
  const here = () => first.call('GET /__environment/prod/a')
  await goLive(answering('one'), '1')
  const before = await live('/a')
  await here()
  await goLive(answering('two'), '2')
  watch.reads = []
  expect([(await here()).text, (await live('/a')).text, watch.reads]).toEqual(['two', 'one', []])
  vi.advanceTimersByTime(5_000)
  const after = await live('/a')
  expect([after.text, after.headers.get('x-pact-interaction')]).toEqual([
    'two',
    before.headers.get('x-pact-interaction'),
  ])
})

test('of several live versions all are served, and the one that went live last wins a tie', async () => {
  const { goLive, endSupport, call, live } = await instances()
  const version = (response, own) =>
    pact([interaction('GET /a', { response }), interaction('GET /same'), interaction(own)], {
      messages: [{ description: 'sold', contents: { id: 1 } }],
    })
  const old = await goLive(version('one', 'GET /old'), '1', 'release')
  await goLive(version('two', 'GET /new'), '2', 'release')
  expect([(await live('/a')).text, (await live('/old')).result, (await live('/new')).result]).toEqual([
    'two',
    'hit',
    'hit',
  ])

  const { interactions } = (await call('GET /__admin/interactions?environment=prod')).json
  expect(interactions.map(({ path }) => path)).toEqual(['/a', '/same', '/new', '/a', '/old'])
  expect((await call(`GET /__admin/interactions/${interactions[4].id}?environment=prod`)).status).toBe(200)
  expect((await call('GET /__admin/messages?environment=prod')).json.messages).toHaveLength(1)
  await call('PUT /__admin/runs/r', { json: { environment: 'prod' } })
  expect((await call('POST /__admin/messages/sold/trigger?run=r')).json.file).toMatch(/^_environment-prod\//)

  await endSupport(old)
  expect((await live('/old')).result).toBe('miss')
})

test('files that no live version published are not served, but a branch lies over the environment', async () => {
  const stub = JSON.stringify({ request: { url: '/stub' }, response: {} })
  const files = { 'mappings/stub.json': stub, 'pushed.json': answering('x', ['GET /pushed'], { consumer: 'other' }) }
  const { goLive, publish, live } = await instances({}, files)
  const shop = (response) => answering(response, ['GET /shop'], { provider: 'shop' })
  await goLive([answering('one'), shop('one')], '1')
  await publish([answering('two'), shop('two')], '2')
  await publish(answering('branch'), '3', { branch: 'feat/x' })
  expect([(await live('/stub')).result, (await live('/pushed')).result]).toEqual(['miss', 'miss'])

  const texts = await Promise.all(['feat~x/a', 'feat~x/shop', 'none/a'].map((path) => live(`/__branch/${path}`)))
  expect(texts.map(({ text }) => text)).toEqual(['branch', 'one', 'one'])
})

test('a miss names a live version whose pact the ledger never saw', async () => {
  const { broker, deploy, live } = await instances({}, { 'pushed.json': answering('pushed') })
  await broker('PUT /pacticipants/web/versions/1', {})
  await deploy('web', '1', 'prod')
  const { result, json } = await live('/a')
  expect([result, json.unserved]).toEqual(['miss', [expect.stringContaining('cannot tell which pact')]])
})

test('when the ledger fails, what was loaded is served as stale, and nothing else is', async () => {
  const { goLive, live, call, watch } = await instances()
  await goLive(answering('one'), '1')
  watch.isDown = true
  expect(await live('/a')).toMatchObject({ status: 503, json: { detail: 'the ledger is down' } })
  watch.isDown = false
  expect((await live('/a')).headers.has('x-pact-stale')).toBe(false)
  watch.isDown = true
  const stale = await live('/a')
  expect([stale.text, stale.headers.has('x-pact-stale')]).toEqual(['one', true])
  expect((await call('GET /a')).headers.has('x-pact-stale')).toBe(false)
})

test('a large environment loads over several requests, and a check then reads no pact again', async () => {
  const { goLive, live, call, watch } = await instances({ readsPerRequest: 30 })
  for (let at = 0; at < 20; at++) await goLive(answering(`${at}`, [`GET /${at}`], { consumer: `c${at}` }), '1')
  await call('GET /0')
  const statuses = []
  while (statuses.at(-1) !== 200 && statuses.length < 10) statuses.push((await live('/19')).status)
  expect(new Set(statuses)).toEqual(new Set([503, 200]))

  watch.reads = []
  await live('/19')
  // The format, the environments, the listing of the applications, and each live version.
  expect(watch.reads).toHaveLength(23)
})
