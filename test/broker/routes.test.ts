import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { pactStem } from '../../src/broker/pact-key.ts'
import { memoryStore } from '../../src/index.ts'
import { listAll, StorageError } from '../../src/storage/blob-store.ts'
import { pactKeyFault } from '../../src/upload/store-file.ts'
import { mockOf } from '../support/app.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, pact } from '../support/pacts.ts'
import { publication } from './support.ts'

const says = (response, options, line = 'GET /a') => pact([interaction(line, { response })], options)

async function brokerOf(files = {}, options = {}) {
  const mock = await mockOf(files, { ledger: memoryStore(), ...options })
  return {
    ...mock,
    publish: (pacts, rest) => mock.call('POST /__broker/contracts/publish', { json: publication(pacts, rest) }),
    keys: async () => (await listAll(mock.store)).map(({ key }) => key),
    text: async (path) => (await mock.call(`GET ${path}`)).text,
    follow: (href) => mock.call(`GET ${new URL(href).pathname}`),
  }
}

describe('publishing', () => {
  test.each([
    [{}, ''],
    [{ branch: 'main' }, ''],
    [{ branch: 'refs/heads/master' }, ''],
    [{ branch: '', tags: ['prod', 'main'] }, ''],
    [{ branch: 'feat/x', tags: ['main'] }, '/__branch/feat~x'],
    [{ tags: ['feat'] }, '/__branch/feat'],
  ])('%j is served at "%s"', async (where, prefix) => {
    const { publish, text } = await brokerOf({}, { refreshSeconds: 1000 })
    await publish(says('old'))
    const { json } = await publish(says('new'), { version: '2', ...where })
    expect(json.notices[0].text.endsWith(`served at http://localhost${prefix}`)).toBe(true)
    expect([await text(`${prefix}/a`), await text('/a')]).toEqual(['new', prefix ? 'old' : 'new'])
  })

  test('follows the settings for the main branch and the extension', async () => {
    const { publish, keys, text } = await brokerOf({}, { mainBranch: ['trunk'], extension: 'pact' })
    await publish(says('trunk'), { branch: 'trunk' })
    await publish(says('main'), { branch: 'main' })
    expect(await text('/a')).toBe('trunk')
    expect(await keys()).toEqual([`_branches/main/${pactStem('web', 'api')}.pact`, `${pactStem('web', 'api')}.pact`])
  })

  test('gives each pair of names its own safe key, and hands each pact back', async () => {
    const pairs = [
      ['a-b', 'c'],
      ['a', 'b-c'],
      ['A', 'b-c'],
      ['../..', '.'],
      ['_branches/x', 'a/b'],
      ['店', '倉'],
      ['倉', '店'],
      ['50%25', 'a?b#c'],
    ]
    const { publish, keys, call, follow } = await brokerOf()
    for (const [consumer, provider] of pairs)
      expect((await publish(says('x', { consumer, provider }))).status).toBe(200)
    expect(new Set((await keys()).map((key) => key.toLowerCase())).size).toBe(pairs.length)
    const links = (await call('GET /__broker/pacts/latest')).json._links['pb:pacts']
    const fetched = await Promise.all(links.map(async ({ href }) => (await follow(href)).json))
    expect(fetched.map(({ consumer, provider }) => [consumer.name, provider.name]).sort()).toEqual(pairs.sort())
    for (const name of ['a%2Fb', 'a~b', 'a%3Fb%23c', '%E5%80%89']) {
      expect((await call(`POST /__broker/pacts/provider/${name}/for-verification`)).json._embedded.pacts).toHaveLength(
        1,
      )
    }
    const name = fc.string({ unit: 'binary', maxLength: 300 })
    fuzz(
      fc.property(
        name,
        name,
        (a, b) => /^[a-z\d][a-z\d-]{1,140}$/.test(pactStem(a, b)) && !pactKeyFault(pactStem(a, b)),
      ),
    )
  })

  test('keeps the key that stores already hold', () => {
    expect(pactStem('Wéb Shop', 'users')).toMatchInlineSnapshot(`"web-shop-users-6e359080ca6d"`)
  })

  test('merges within one consumer version, exactly; a new version or an overwrite replaces', async () => {
    const { publish, text, call } = await brokerOf()
    const exact = '{"2":10.0,"1":9007199254740993}'
    const merge = { onConflict: 'merge' }
    await publish(says({ body: '@' }).replace('"@"', exact), merge)
    await publish(says('b', {}, 'GET /b'), merge)
    await publish(says('b again', {}, 'GET /b'), merge)
    expect([await text('/a'), await text('/b')]).toEqual([exact, 'b again'])
    const fetched = await call('GET /__broker/pacts/provider/api/consumer/web/latest')
    expect(fetched.text).toContain(exact)
    expect(Object.keys(fetched.json).sort()).toEqual(['_links', 'consumer', 'interactions', 'metadata', 'provider'])
    expect(fetched.json.interactions).toHaveLength(2)

    await publish(says('c', {}, 'GET /c'), { ...merge, version: '2' })
    expect((await call('GET /a')).result).toBe('miss')
    await publish(says('d', {}, 'GET /d'), { onConflict: 'overwrite', version: '2' })
    expect([(await call('GET /c')).result, await text('/d')]).toEqual(['miss', 'd'])
  })

  test('merging tells interactions apart by their states and parameters', async () => {
    const { publish, call } = await brokerOf()
    for (const params of [{ a: 1, b: 2 }, { b: 2, a: 1 }, { a: 2 }]) {
      await publish(pact([interaction('GET /a', { states: [{ name: 's', params }] })]), { onConflict: 'merge' })
    }
    expect((await call('GET /__broker/pacts/provider/api/consumer/web/latest')).json.interactions).toHaveLength(2)
  })

  test('loses no merge when instances publish at once', async () => {
    const [store, ledger] = [memoryStore(), memoryStore()]
    const instances = await Promise.all(Array.from({ length: 12 }, () => brokerOf({}, { store, ledger })))
    await Promise.all(
      instances.map(({ publish }, n) => publish(says(`${n}`, {}, `GET /${n}`), { onConflict: 'merge' })),
    )
    for (const n of instances.keys()) expect(await instances[0].text(`/${n}`)).toBe(`${n}`)
  })

  test('refuses to merge across version 4, before it writes anything', async () => {
    const { publish, keys } = await brokerOf()
    await publish(says('v3'))
    const { status } = await publish([says('x', { provider: 'other' }), pact([], { version: '4.0' })], {
      onConflict: 'merge',
    })
    expect([status, (await keys()).length]).toEqual([409, 1])
  })

  test('sets aside other files of the same parties and branch, and says so', async () => {
    const files = {
      'a.json': says('pushed'),
      'b.json': says('b', { consumer: 'app' }, 'GET /b'),
      '_branches/x/a.json': says('x'),
    }
    const { publish, text, keys, store } = await brokerOf(files)
    const { json } = await publish(says('published'))
    expect(json.notices[1]).toEqual({ type: 'warning', text: expect.stringContaining('a.json.replaced') })
    expect([await text('/a'), await text('/b'), await text('/__branch/x/a')]).toEqual(['published', 'b', 'x'])
    expect(await keys()).not.toContain('a.json')
    expect(new TextDecoder().decode((await store.get('a.json.replaced')).bytes)).toBe(files['a.json'])
  })

  test('a provider that has only stubs is unknown to a verifier, which would otherwise pass on nothing', async () => {
    const mock = await mockOf({ 'shop/mappings/a.json': '{"request": {}, "response": {}}' })
    expect((await mock.call('GET /__broker/pacts/provider/shop/for-verification')).status).toBe(404)
  })

  const good = publication(says('good'))
  const second = (change) => ({
    ...good,
    contracts: [...good.contracts, { ...publication(says('x', { provider: 'p' })).contracts[0], ...change }],
  })
  test.each([
    [second({ content: '*' }), 'base64'],
    [second({ content: btoa('{"interactions": [') }), 'not valid JSON'],
    [second({ content: btoa(pact([{ request: 1 }], { provider: 'p' })) }), 'interactions[0]'],
    [second({ providerName: 'q' }), 'says that it is between "web" and "p"'],
    [second({ consumerName: 'app' }), 'pacticipant'],
    [second(good.contracts[0]), 'overwrite the other'],
    [second({ specification: 'oas' }), 'contracts/1/specification'],
    [{ ...good, branch: '..' }, 'cannot name a folder'],
    [{ ...good, branch: '店'.repeat(100) }, 'cannot name a folder'],
    [{ ...good, pacticipantVersionNumber: undefined }, 'pacticipantVersionNumber'],
    [[], 'must be object'],
  ])('stores nothing of a bad request (%#)', async (json, cause) => {
    const { call, keys } = await brokerOf()
    const reply = await call('POST /__broker/contracts/publish', { json })
    expect([reply.status, reply.json.errors.request[0]]).toEqual([400, expect.stringContaining(cause)])
    expect(await keys()).toEqual([])
  })

  test('a store that cannot be written is not something to retry', async () => {
    const store = { ...memoryStore(), put: () => Promise.reject(new StorageError('Read only', 'denied')) }
    const { status, json } = await (await brokerOf({}, { store })).publish(says('a'))
    expect([status, json.detail]).toEqual([403, 'Read only'])
  })
})

describe('fetching', () => {
  const files = {
    'web.json': says('a'),
    'app.json': says('a', { consumer: 'app' }),
    '_branches/feat~x/web.json': says('b'),
    'other.json': says('a', { provider: 'other' }),
  }
  const ask = async (selectors, rest) =>
    (await brokerOf(files)).call('POST /__broker/pacts/provider/api/for-verification', {
      json: { consumerVersionSelectors: selectors, ...rest },
    })

  test.each([
    [[], ['app.json', 'web.json']],
    [
      [{ mainBranch: true, tag: null }, { branch: 'master' }],
      ['app.json', 'web.json'],
    ],
    [[{ branch: 'feat/x', latest: true }], ['_branches/feat~x/web.json']],
    [[{ matchingBranch: true }], ['_branches/feat~x/web.json']],
    [[{ branch: 'gone' }], []],
    [[{ branch: 'gone', fallbackBranch: 'main', consumer: 'web' }], ['web.json']],
    [[{ latest: true, consumer: 'app' }], ['app.json']],
  ])('honours %j', async (selectors, keys) => {
    const { json } = await ask(selectors, { providerVersionBranch: 'feat/x' })
    expect(json._embedded.pacts.map(({ _links }) => _links.self.href.split('/files/')[1])).toEqual(keys)
  })

  test.each([
    ...['tag', 'fallbackTag', 'environment'].map((key) => [{ mainBranch: true, [key]: 'x' }, key]),
    ...['deployed', 'released', 'deployedOrReleased'].map((key) => [{ branch: 'x', [key]: true }, key]),
    [{ novel: true }, 'novel'],
    [{ environment: 'nowhere' }, 'No environment'],
    [{ deployed: true, latest: true }, 'latest'],
    [{ tag: 'x', fallbackTag: 'y' }, 'latest'],
    [{ branch: 'main', latest: false }, 'latest'],
    [{ latest: true }, 'latest'],
    [{ matchingBranch: true }, 'matchingBranch'],
    [{ mainBranch: true, branch: 'x' }, 'only one'],
    [{ consumer: 'web' }, 'needs'],
    [{ branch: 1 }, 'branch must be'],
  ])('refuses %j', async (selector, cause) => {
    const { status, json } = await ask([selector])
    expect([status, json.detail]).toEqual([400, expect.stringContaining(cause)])
  })

  test('gives the last good version of a broken file, as the mock does', async () => {
    const { call, put } = await brokerOf({ 'a.json': `\uFEFF${says('good')}` })
    await call('GET /a')
    await put('a.json', '{')
    expect((await call('GET /__broker/pacts/files/a.json')).json.interactions[0].response.body).toBe('good')
  })

  test('lists several files of the same parties, and never picks one of them', async () => {
    const { call } = await brokerOf({ 'a.json': says('a'), 'b c.json': says('b') })
    expect((await call('GET /__broker/pacts/provider/api/latest')).json._links.pacts).toHaveLength(2)
    expect((await call('GET /__broker/pacts/provider/api/consumer/web/latest')).json.detail).toContain(
      'files/b%20c.json',
    )
    expect((await call('GET /__broker/pacts/provider/apj/latest')).json).toMatchObject({
      status: 404,
      nearest: ['api'],
    })
  })

  test.each([
    ['DELETE /environments/x', 400, 'not change or delete'],
    ['POST /verification-results', 400, 'link that comes with the pact'],
    ['GET /pacts/provider/api/latest/prod', 400, 'the tag "prod"'],
    ['POST /webhooks', 400, 'Only the operator defines webhooks'],
    ['PUT /pacticipants/web/labels/x', 400, 'no labels'],
    ['DELETE /pacticipants/web/versions/1/tags/x', 400, 'clean-up'],
    ['PUT /pacts/provider/api/consumer/web/version/1', 400, '/contracts/publish'],
    ['GET /pacts/provider/api/for-verification?tag=x', 400, 'POST'],
    ['GET /pacts/provider/%zz/latest', 404, 'No provider'],
    ['GET /nothing', 404, 'not one of'],
  ])('refuses %s', async (line, status, cause) => {
    const { json } = await (await brokerOf(files)).call(line.replace(' ', ' /__broker'))
    expect(json).toMatchObject({ status, detail: expect.stringContaining(cause) })
  })

  test.each([
    ['/branch/latest', ['app.json', 'web.json']],
    ['/branch/feat%2Fx/latest', ['_branches/feat~x/web.json']],
  ])("lists a provider's pacts at %s", async (end, keys) => {
    const { json } = await (await brokerOf(files)).call(`GET /__broker/pacts/provider/api${end}`)
    expect(json._links['pb:pacts'].map(({ href }) => href.split('/files/')[1])).toEqual(keys)
  })

  test('links keep the base path', async () => {
    const { call, follow } = await brokerOf(files, { basePath: '/mock' })
    const index = (await call('GET /mock/__broker/')).json
    const [{ href }] = (await follow(index._links['pb:latest-pact-versions'].href)).json._links['pb:pacts']
    expect(href).toBe('http://localhost/mock/__broker/pacts/files/app.json')
    expect((await follow(href)).json.consumer.name).toBe('app')
  })
})

test('takes the admin token as a bearer token or a password, and sends no Basic challenge', async () => {
  const { call } = await mockOf({}, { adminToken: 'to:ken-1', accessKey: 'access-key' })
  const status = async (Authorization, path = '/__broker') =>
    (await call(`GET ${path}`, { headers: { Authorization } })).status
  expect([await status('Bearer to:ken-1'), await status(`Basic ${btoa('ci:to:ken-1')}`)]).toEqual([200, 200])
  for (const wrong of ['Bearer access-key', `Basic ${btoa('to:ken-1')}`, 'Basic *', ''])
    expect(await status(wrong)).toBe(401)
  expect(await status(`Basic ${btoa('ci:to:ken-1')}`, '/__admin/pacts')).toBe(401)
  const { headers } = await call('GET /__broker/matrix', { headers: { Origin: 'https://shop.example' } })
  expect([headers.get('www-authenticate'), headers.get('access-control-allow-origin')]).toEqual(['Bearer', null])
  expect((await (await mockOf({})).call('GET /__broker', { loopback: false })).status).toBe(403)
})
