import { expect, test } from 'vitest'
import { interaction, pact } from '../support/pacts.ts'
import { instances, LAMPS, runOn } from './support.ts'

const WRONG = { Authorization: 'Bearer s3cret.Value' }
const DIFFERENCE = { part: 'header', path: 'Authorization', actual: 'Bearer ***' }
const passedOver = ({ headers }) => headers.get('x-pact-passed-over')

async function lamps(settings, options) {
  const mock = await instances(settings, { files: LAMPS, ...options })
  const { interactions } = (await mock.admin('GET /interactions')).json
  return { ...mock, id: interactions.find(({ description }) => description === 'a withdrawn lamp').id }
}

test.each([
  ['a header', 'GET /lamp', { 'X-Pact-State': 'withdrawn' }],
  ['the path', 'GET /__state/withdrawn/lamp', {}],
  ['a run', 'GET /__run/r/lamp', {}],
])('a state chosen by %s is named when passed over, and a miss with strict', async (_, line, chosen) => {
  const headers = { ...WRONG, ...chosen }
  const { a, id } = await lamps({ states: ['withdrawn'] }, { lenient: true })
  const loose = await a.call(line, { headers })
  expect([loose.text, loose.result, passedOver(loose)]).toEqual(['a lamp', 'hit', id])
  expect(a.logs.at(-1)).toMatchObject({
    level: 'warn',
    passedOver: [id],
    message: expect.stringContaining('"a withdrawn lamp": header Authorization'),
  })

  const { a: strict } = await lamps({ states: ['withdrawn'] }, { lenient: true, strict: true })
  const miss = await strict.call(line, { headers })
  expect([miss.status, miss.result, passedOver(miss)]).toEqual([404, 'miss', null])
  expect(miss.json.detail).toMatch(/matches "a lamp in stock", but strict .* "a withdrawn lamp": header Authorization/)
  expect(miss.json.closest).toMatchObject([{ id, mismatches: [DIFFERENCE] }])
  expect(JSON.stringify([miss.text, a.logs, strict.logs])).not.toContain('s3cret')
  expect((await strict.call(line, { headers: { ...chosen, Authorization: 'Bearer abc' } })).status).toBe(410)
})

test('the header belongs to one response, and a browser may read it', async () => {
  const { a, id } = await lamps()
  const named = []
  for (const prefix of ['', '/__state/withdrawn', ''])
    named.push(passedOver(await a.call(`GET ${prefix}/lamp`, { headers: WRONG })))
  expect(named).toEqual([null, id, null])
  const { headers } = await a.call('GET /__state/withdrawn/lamp', { headers: { ...WRONG, Origin: 'http://shop' } })
  expect(headers.get('access-control-expose-headers')).toContain('X-Pact-Passed-Over')
})

test('the journal, the report and the client name it, also behind a fault', async () => {
  const { a, b, id, journal, report } = await lamps({
    states: ['withdrawn'],
    faults: [{ path: '/lamp', status: 500, times: 1 }],
  })
  expect(passedOver(await a.call('GET /__run/r/lamp', { headers: WRONG }))).toBe(id)
  await b.call('GET /__run/r/lamp', { headers: WRONG })
  const entry = { result: 'hit', passedOver: [{ id, mismatches: [DIFFERENCE] }] }
  expect(await journal()).toMatchObject([{ ...entry, status: 500 }, entry])
  expect(await report()).toMatchObject({
    hits: 2,
    faults: 1,
    passedOver: [{ id, description: 'a withdrawn lamp', requests: 2, mismatches: [DIFFERENCE] }],
  })
  await runOn(a).assertNoMisses()
  await expect(runOn(a).assertCalled('a withdrawn lamp')).rejects.toThrow(/2 requests passed it over.*Authorization/s)
})

test("a run's strict wins over the server's, and fails assertNoMisses", async () => {
  const { a: lax } = await lamps({ states: ['withdrawn'], strict: false }, { strict: true })
  expect((await lax.call('GET /__run/r/lamp', { headers: WRONG })).status).toBe(200)
  const { a } = await lamps({ states: ['withdrawn'], strict: true })
  expect((await a.call('GET /__run/r/lamp', { headers: WRONG })).status).toBe(404)
  await expect(runOn(a).assertNoMisses()).rejects.toThrow(/strict .*"a withdrawn lamp".*Authorization/s)
})

test('strict leaves a state that has nothing on the path, and a preflight, alone', async () => {
  const files = {
    'a.json': pact([
      interaction('GET /a', { states: ['one'] }),
      interaction('OPTIONS /a', { states: ['one'], response: 'for one' }),
      interaction('OPTIONS /a', { states: ['two'], headers: { 'X-Two': '2' } }),
    ]),
  }
  const { a } = await instances(undefined, { files, strict: true })
  expect((await a.call('GET /__state/two/a')).result).toBe('hit')
  const headers = { Origin: 'http://shop', 'Access-Control-Request-Method': 'GET' }
  expect((await a.call('OPTIONS /__state/two/a', { headers })).text).toBe('for one')
})

test('hundreds that are passed over fit a header', async () => {
  const many = Array.from({ length: 300 }, (_, n) =>
    interaction('GET /a', { description: `n${n}`, states: ['s'], headers: { 'X-N': `${n}` } }),
  )
  const { a } = await instances(undefined, { files: { 'a.json': pact([...many, interaction('GET /a')]) } })
  const { length } = passedOver(await a.call('GET /__state/s/a')).split(', ')
  expect(length > 0 && length <= 20).toBe(true)
})
