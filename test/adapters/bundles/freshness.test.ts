// Several instances of each built bundle over one bucket.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { CLOUDS, deploy, EMULATORS, putAll, send } from '../../support/bundles.ts'
import { saying } from './pacts.ts'

const TOKEN = 'the-admin-token-of-this-test'
const ADMIN = { authorization: `Bearer ${TOKEN}` }
const SOON = { timeout: 60_000, interval: 100 }

describe.each(CLOUDS)('%s', (cloud) => {
  let emulator: { url: string; stop(): unknown } | undefined
  beforeAll(async () => {
    emulator = await EMULATORS[cloud]?.start()
  })
  afterAll(() => emulator?.stop())

  async function start(refreshSeconds) {
    const env = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_REFRESH_SECONDS: String(refreshSeconds) }
    const deployment = await deploy(cloud, { env, emulatorUrl: emulator?.url })
    onTestFinished(deployment.stop)
    return deployment
  }
  const answer = (url, path) => send(url, path).then(({ status, text }) => (status === 200 ? text : status))

  test.each(['the admin route', 'the bucket'])(
    'an upload, a change and a deletion through %s reach both instances',
    async (way) => {
      const { urls, pacts } = await start(0.2)
      const admin = async (method, body) => {
        const reply = await send(urls[0], '/__admin/pacts/team%20a/a%2B.json', { method, headers: ADMIN, body })
        expect(reply.status, reply.text).toBeLessThan(300)
      }
      const key = 'team a/a+.json'
      const put = (file) => (way === 'the bucket' ? putAll(pacts, [[key, file]]) : admin('PUT', file))
      const bothSay = (wanted) =>
        expect.poll(() => Promise.all(urls.map((url) => answer(url, '/a'))), SOON).toEqual([wanted, wanted])
      await bothSay(404)
      for (const text of ['one', 'two']) {
        await put(saying('a', text))
        await bothSay(text)
        expect(Buffer.from((await pacts.get(key)).bytes).toString()).toBe(saying('a', text))
      }
      await (way === 'the bucket' ? pacts.delete(key) : admin('DELETE'))
      await bothSay(404)
    },
  )

  test('more than 1,000 files are served, and the next cold instance needs at most 4 storage calls', async () => {
    const { urls, pacts, storage } = await start(3600)
    const ofPacts = () => storage.calls.filter((call) => !/default-run|traffic/.test(call))
    const names = Array.from({ length: 1010 }, (_, at) => `p${String(at).padStart(4, '0')}`)
    await putAll(
      pacts,
      names.map((name) => [`${name}.json`, saying(name, name)]),
    )
    if (cloud === 'workers') {
      const first = await send(urls[0], '/p1009')
      expect([first.status, first.headers['retry-after']]).toEqual([503, [expect.stringMatching(/^\d+$/)]])
    }
    expect([await answer(urls[0], '/p1009'), await answer(urls[0], '/p0000')]).toEqual(['p1009', 'p0000'])

    storage.calls.length = 0
    expect(await answer(urls[1], '/p1009')).toBe('p1009')
    expect(ofPacts().length, storage.calls.slice(0, 9).join('\n')).toBeLessThanOrEqual(4)
    expect(storage.calls.filter((call) => call.includes('default-run'))).toHaveLength(1)

    storage.calls.length = 0
    for (const url of urls) expect([await answer(url, '/p0500'), await answer(url, '/none')]).toEqual(['p0500', 404])
    expect(ofPacts()).toEqual([])
  }, 300_000)

  test('a cold instance answers a burst, though its first caller hangs up', async () => {
    const { urls, pacts, storage } = await start(3600)
    await putAll(pacts, [['a.json', saying('a', 'one')]])
    const caller = new AbortController()
    const abandoned = fetch(`${urls[0]}/a`, { signal: caller.signal }).catch(() => {})
    await expect.poll(() => storage.calls.length, { ...SOON, interval: 1 }).toBeGreaterThan(0)
    caller.abort()
    await abandoned
    expect(await Promise.all(Array.from({ length: 20 }, () => answer(urls[0], '/a')))).toEqual(Array(20).fill('one'))
  })

  test('in an outage a warm instance serves on, a cold one says why not, and both recover', async () => {
    const { urls, pacts, storage } = await start(0.2)
    const [warm, cold] = urls
    const health = async () => (await send(warm, '/__admin/health')).text
    await putAll(pacts, [['a.json', saying('a', 'before')]])
    expect(await answer(warm, '/a')).toBe('before')

    storage.down = true
    await putAll(pacts, [['a.json', saying('a', 'after')]])
    await expect.poll(health, SOON).toMatch(/stale/)
    expect(await answer(warm, '/a')).toBe('before')
    const refusal = await send(cold, '/a')
    expect([refusal.status, JSON.parse(refusal.text).detail]).toEqual([
      503,
      expect.stringMatching(/Cannot (list|read)/),
    ])

    storage.down = false
    for (const url of urls) await expect.poll(() => answer(url, '/a'), SOON).toBe('after')
    expect(await health()).not.toMatch(/stale/)
  })
})
