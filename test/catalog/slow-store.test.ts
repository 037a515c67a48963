import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { sleep } from '../../src/base/async.ts'
import { StorageError } from '../../src/index.ts'
import { mockOf } from '../support/app.ts'
import { file, many, watched } from './support.ts'

beforeEach(() => vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] }))
afterEach(() => vi.useRealTimers())

/** A warm instance whose only file has just changed. `ask` tells how long a caller waited, by the test's clock. */
async function warm(options, delivery) {
  const watch = watched()
  const mock = await mockOf(many(1), { store: watch.store, refreshSeconds: 5, ...options })
  await mock.call('GET /0')
  await mock.call('GET /__admin/health')
  await mock.put('0.json', file('/0', 'new'))
  async function ask(path = '/0', method = 'GET') {
    const start = Date.now()
    let response: Response | undefined
    let waited = 0
    void Promise.resolve(
      mock.app.fetch(new Request(`http://localhost${path}`, { method }), { loopback: true, ...delivery }),
    ).then((one) => {
      ;[response, waited] = [one, Date.now() - start]
    })
    while (!response) await vi.advanceTimersByTimeAsync(10)
    return { text: await response.text(), stale: response.headers.get('X-Pact-Stale'), waited }
  }
  return { ...mock, watch, ask }
}

test.for([{}, { waitUntil() {} }])('callers wait a second for a slow store, and are told: %o', async (delivery) => {
  const { watch, ask } = await warm({}, delivery)
  watch.before = () => sleep(3_000)
  await vi.advanceTimersByTimeAsync(10_000)
  expect(await ask()).toEqual({ text: 'ok', stale: '11', waited: 1_000 })
  expect(await ask()).toMatchObject({ text: 'ok', waited: 0 })
  expect(JSON.parse((await ask('/__admin/health')).text)).toMatchObject({
    status: 'stale',
    detail: expect.stringContaining('slow'),
  })
  await vi.advanceTimersByTimeAsync(5_000)
  expect((await ask()).text).toBe('new')
  watch.before = () => {}
  await vi.advanceTimersByTimeAsync(10_000)
  expect(await ask()).toEqual({ text: 'new', stale: null, waited: 0 })
})

test('strict and reload wait', async () => {
  const { watch, ask } = await warm({ strict: true })
  watch.before = () => sleep(3_000)
  await vi.advanceTimersByTimeAsync(10_000)
  expect(await ask()).toEqual({ text: 'new', stale: null, waited: 6_000 })
  expect((await ask('/__admin/reload', 'POST')).waited).toBeGreaterThanOrEqual(3_000)
})

test('an instance that has stored a file waits until it serves it', async () => {
  const { watch, ask, call } = await warm()
  await call('PUT /__admin/pacts/0.json', { body: file('/0', 'uploaded') })
  watch.before = () => sleep(3_000)
  expect(await ask()).toMatchObject({ text: 'uploaded', stale: null })
})

test('steady traffic never waits where work may go on, and gets a change within the interval', async () => {
  const { watch, ask } = await warm({}, { waitUntil() {} })
  watch.before = () => sleep(300)
  for (let time = 500; time <= 20_000; time += 500) {
    await vi.advanceTimersByTimeAsync(490)
    expect(await ask()).toMatchObject({ stale: null, waited: 0, ...(time >= 5_000 && { text: 'new' }) })
  }
})

test('a check that timed out while the instance was frozen is no outage', async () => {
  const { watch, ask } = await warm()
  watch.before = () => sleep(4_000).then(() => Promise.reject(new StorageError('no answer')))
  await vi.advanceTimersByTimeAsync(10_000)
  await ask()
  watch.before = () => {}
  await vi.advanceTimersByTimeAsync(3_500)
  expect(await ask()).toMatchObject({ text: 'new', stale: null })
})

test('an answer in an outage is marked too', async () => {
  const { watch, ask } = await warm()
  watch.before = () => Promise.reject(new StorageError('down'))
  await vi.advanceTimersByTimeAsync(7_000)
  expect(await ask()).toMatchObject({ text: 'ok', stale: '7' })
})
