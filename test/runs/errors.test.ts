// Requests that cannot be judged are errors wherever a miss would show.
import { expect, test } from 'vitest'
import { interaction, pact, regex } from '../support/pacts.ts'
import { instances, runOn } from './support.ts'

const STUBS = {
  'mappings/cases.json': JSON.stringify({
    mappings: [
      {
        priority: 1,
        request: { method: 'ANY', url: '/cases/1?token=s3cret' },
        response: { body: 'x', fixedDelayMilliseconds: 100_000, transformers: ['house-signer'] },
      },
      { priority: 9, request: { method: 'GET', urlPattern: '/cases/.*' }, response: { body: 'any case' } },
    ],
  }),
}

test.each(['', '/__run/r'])('a stub that is left out gives a masked 501 under "%s"', async (prefix) => {
  const { a } = await instances({}, { files: STUBS })
  const target = `${prefix}/cases/1?token=s3cret`
  const origin = { Origin: 'http://shop' }
  const { status, result, headers, json, text } = await a.call(`GET ${target}`, { headers: origin })
  expect([status, result, headers.get('access-control-allow-origin')]).toEqual([501, 'error', 'http://shop'])
  expect(json.detail).toMatch(/\/cases\/1.* in mappings\/cases\.json, which is left out: .*house-signer/)
  expect(a.logs.at(-1)).toMatchObject({ level: 'warn', status: 501, message: expect.stringContaining('house-signer') })
  expect(text + a.logs.at(-1).message).not.toContain('s3cret')
  const preflight = await a.call(`OPTIONS ${target}`, {
    headers: { ...origin, 'Access-Control-Request-Method': 'GET' },
  })
  expect(preflight.status).toBe(204)
})

test('a stub that is left out is journalled, counts no call, and fails assertNoMisses', async () => {
  const { a, journal, report } = await instances({}, { files: STUBS })
  await a.call('GET /__run/r/cases/1?token=s3cret')
  expect(await journal()).toMatchObject([{ result: 'error', status: 501, interaction: null }])
  expect(await report()).toMatchObject({ errors: 1, interactions: [] })
  await expect(runOn(a).assertNoMisses()).rejects.toThrow(/got 501.*house-signer/s)
})

test('a request past the budget is logged and journalled as an error', async () => {
  const headers = { 'Content-Type': 'text/plain' }
  const costly = interaction('POST /a', { headers, body: 'aab', matchingRules: { body: { $: regex('(a+)+\\1b') } } })
  const { a, journal } = await instances({}, { files: { 'a.json': pact([costly]) } })
  const { status, result, json } = await a.call('POST /__run/r/a', { headers, body: `${'a'.repeat(5000)}cb` })
  expect([status, result, json.limit]).toEqual([413, 'error', 'matchingSteps'])
  expect(a.logs.at(-1)).toMatchObject({ level: 'warn', result: 'error', status: 413 })
  expect(await journal()).toMatchObject([{ result: 'error', status: 413, detail: json.detail }])
  await expect(runOn(a).assertNoMisses()).rejects.toThrow('matchingSteps')
})
