// The same tests for two instances of each built bundle, over the emulator of its store.
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { createClient } from '../../src/client/index.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { MESSAGE_FILES } from '../messages/support.ts'
import { CLOUDS, deploy, putAll } from '../support/bundles.ts'
import { listen } from '../support/emulators.ts'
import { FILES, times } from './support.ts'

const secrets = { adminToken: 'the-token', accessKey: 'the-access-key' }

describe.each(CLOUDS)('%s', (cloud) => {
  const posted = []
  let deployment = null
  let target = null
  const client = (n) => createClient({ url: deployment.urls[n % 2], ...secrets })
  const call = (n, run, path, init) => fetch(client(n).run(run.id).url + path, init)
  const textOf = async (...given) => (await call(...given)).text()

  beforeAll(async () => {
    target = await listen(
      createServer(async (request, response) => response.end(String(posted.push(await text(request))))),
    )
    const env = {
      PACTHOST_ADMIN_TOKEN: secrets.adminToken,
      PACTHOST_ACCESS_KEY: secrets.accessKey,
      PACTHOST_MESSAGE_TARGET: `hook=${target.url}`,
    }
    deployment = await deploy(cloud, { env, watched: false })
    await putAll(deployment.pacts, Object.entries({ ...FILES, ...MESSAGE_FILES }))
  })
  afterAll(() => Promise.all([deployment?.stop(), target?.stop()]))

  test('states and transitions hold across instances, and runs stay apart', async () => {
    const transitions = [{ after: 'add an item', states: ['full'] }]
    const [run, other] = await times(2, (n) =>
      client(0).createRun({ id: ['a.B', 'a.b'][n], states: ['empty'], transitions }),
    )
    expect(await textOf(1, run, '/cart')).toBe('nothing')
    await call(0, run, '/cart', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: '{"item":"a"}',
    })
    expect([await textOf(1, run, '/cart'), await textOf(1, other, '/cart')]).toEqual(['apples', 'nothing'])
    expect([(await run.report()).hits, (await other.report()).hits]).toEqual([3, 1])
  })

  test('concurrent changes lose nothing', async () => {
    const run = await client(0).createRun()
    await times(8, (n) =>
      client(n)
        .run(run.id)
        .changeStates({ add: [`flag ${n}`] }),
    )
    expect((await run.settings()).states).toHaveLength(8)
  })

  test('concurrent requests and their faults are counted exactly', async () => {
    const run = await client(0).createRun({ faults: [{ interaction: 'ping', status: 503, times: 5 }] })
    const bodies = await times(30, (n) => textOf(n, run, '/ping'))
    expect(bodies.filter((body) => body === 'pong')).toHaveLength(25)
    expect(await run.report()).toMatchObject({ hits: 30, faults: 5 })
    expect(await run.requests()).toHaveLength(30)
  })

  test('a miss is journalled without its credentials, and DELETE leaves nothing', async () => {
    const run = await client(0).createRun()
    await call(1, run, `/cart?code=${secrets.accessKey}&a=1`, {
      method: 'POST',
      headers: { Cookie: 'a=b' },
      body: 'hello',
    })
    const [{ request }] = await run.requests({ result: 'miss' })
    expect(request).toMatchObject({
      path: '/cart',
      query: { a: ['1'] },
      headers: { cookie: '***' },
      body: { content: 'hello' },
    })
    expect(JSON.stringify(request)).not.toContain(secrets.accessKey)
    await expect(run.assertNoMisses()).rejects.toThrow('add an item')
    await run.delete()
    expect((await call(1, run, '/ping')).status).toBe(400)
    expect((await listAll(deployment.bucket)).filter(({ key }) => key.includes(run.id))).toEqual([])
  })

  test('a message is posted to a target', async () => {
    expect((await client(0).trigger('a note', { target: 'hook' })).delivery.statuses).toEqual([200])
    expect(posted).toEqual(['héllo'])
  })
})
