// fixtures/ledger.json holds a ledger of version 1, as `makeHistory` wrote it. Never regenerate it.
import { readFileSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { publication } from '../broker/support.ts'
import { contentsOf, gateOf, pactOf } from '../ledger/support.ts'
import { bytesOf } from '../support/app.ts'

const STORED = JSON.parse(readFileSync(new URL('fixtures/ledger.json', import.meta.url), 'utf8'))
const DOCUMENT = { openapi: '3.0.0', paths: {} }

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

/** Leaves an object of every kind. */
async function makeHistory() {
  vi.spyOn(crypto, 'randomUUID').mockReturnValue('00000000-0000-4000-8000-000000000000')
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-01-01') })
  const gate = await gateOf({ 'pushed.json': pactOf('web', 'api', 'p') })
  await gate.environment()
  await gate.publish('web@pruned', 'api', { paths: 'o' })
  vi.setSystemTime(Date.parse('2026-03-01'))
  await gate.publish('web@1', 'api', { branch: 'main', tags: ['t'], buildUrl: 'https://ci.example/1' })
  await gate.publish('web@2', 'api', { paths: 'b', branch: 'feat/é' })
  await gate.publish('web@2', 'api', { paths: 'c', onConflict: 'merge' })
  await gate.ok('DELETE /pacticipants/web/branches/feat/%C3%A9')
  await gate.version('api@1', 'main')
  await gate.verify('web@1', 'api@1')
  await gate.verify('web@2', 'api@1', false)
  await gate.verify('web@1', 'api@partial', true, { testResults: [] })
  await gate.ok('PUT /openapi?pacticipant=api&version=2', DOCUMENT)
  await gate.verify('web@1', 'api@2', true, { verificationMethod: 'comparison' })
  await gate.deploy('web@2', 'blue')
  await gate.deploy('web@1', 'blue')
  await gate.release('api@1')
  let cursor = ''
  do cursor = (await gate.ok('POST /clean-up', { keepDays: 30, cursor })).cursor
  while (cursor)
  return gate.ledger
}

/** Each object as its lines of JSON. */
async function objectsIn(ledger) {
  const lines = (bytes) => Buffer.from(bytes).toString().split('\n')
  const entries = Object.entries(await contentsOf(ledger))
  return Object.fromEntries(entries.map(([key, bytes]) => [key, lines(bytes).map((line) => JSON.parse(line))]))
}

async function gateOn(objects) {
  const ledger = memoryStore()
  for (const [key, lines] of Object.entries(objects)) {
    await ledger.put(key, bytesOf(lines.map((line) => JSON.stringify(line)).join('\n')))
  }
  return gateOf({}, { ledger })
}

test('the same history is still stored under the same keys, with the same fields', async () => {
  expect(await objectsIn(await makeHistory())).toMatchObject(STORED)
})

test('a stored ledger gives the answers that it gave', async () => {
  const { verdict, ask, ok, toVerify, version, mock } = await gateOn(STORED)
  await version('web@pruned')
  const versions = ['web@1', 'web@2', 'web@pruned', 'api@1', 'api@2', 'api@partial']
  expect(await Promise.all(versions.map((named) => verdict(named)))).toEqual([true, false, null, true, true, null])
  for (const to of ['mainBranch=true', 'tag=t', 'tag=t&latest=true']) {
    expect((await ask('api@2', to)).matrix).toMatchObject([
      { consumer: { version: { number: '1' } }, verificationResult: { verificationMethod: 'comparison' } },
    ])
  }
  const selectors = [{ deployed: true }, { branch: 'feat/é' }]
  expect(await toVerify(selectors, { includePendingStatus: true, providerVersionBranch: 'main' })).toMatchObject([
    { paths: 'a', pending: false },
  ])
  expect(await ok('GET /openapi?pacticipant=api&version=2')).toEqual(DOCUMENT)
  expect((await mock.call('GET /__environment/prod/a')).result).toBe('hit')
})

test('a ledger that a later release has taken over is neither believed nor changed', async () => {
  const { call, ledger, mock } = await gateOn({ ...STORED, 'ledger.json': [{ version: 2 }] })
  const before = await contentsOf(ledger)
  const refusal = 'it has version 2, and this release reads 1'
  for (const [line, json] of [
    ['GET /can-i-deploy?pacticipant=web&version=1&environment=prod'],
    ['POST /environments', { name: 'test' }],
    ['PUT /pacticipants/api/versions/3'],
    ['DELETE /pacticipants/web/branches/main'],
    ['POST /clean-up', { keepDays: 0 }],
    ['POST /pacts/provider/api/for-verification', { consumerVersionSelectors: [{ deployed: true }] }],
  ]) {
    expect(await call(line, json), line).toMatchObject({ status: 400, text: expect.stringContaining(refusal) })
  }
  expect((await mock.call('GET /__environment/prod/a')).status).toBe(503)

  const published = await call('POST /contracts/publish', publication(pactOf('web', 'api', 'n'), { version: '3' }))
  expect(published).toMatchObject({ status: 200, text: expect.stringContaining(refusal) })
  expect((await mock.call('GET /n')).result).toBe('hit')
  expect(await contentsOf(ledger)).toEqual(before)
})
