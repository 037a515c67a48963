import { expect, test } from 'vitest'
import { memoryStore, StorageError } from '../../src/index.ts'
import { EVENT_NAMES, VALUE_NAMES } from '../../src/settings/webhook-names.ts'
import { pipelineOver } from '../environments/support.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'
import { hook, receiver, slot } from './support.ts'

const says = (response) => pact([interaction('GET /a', { response }), interaction('GET /b')])

async function started(answer, options) {
  const { url, received } = await receiver(answer)
  const body = Object.fromEntries(VALUE_NAMES.map((name) => [name, slot(name)]))
  const mock = await mockOf({}, { webhooks: JSON.stringify(hook({ url, body }, { events: EVENT_NAMES })), ...options })
  const pipeline = pipelineOver((line, json) => mock.call(line, { json }))
  /** The events since the last call, by name. */
  const events = () =>
    Object.fromEntries(received.splice(0).map(({ body }) => [JSON.parse(body).eventName, JSON.parse(body)]))
  async function report(pactUrl, success, { tried = 2, ...rest } = {}) {
    const pathOf = (href) => href.split('/__broker')[1]
    const { _links, interactions } = await pipeline.broker(`GET ${pathOf(pactUrl)}`)
    const testResults = interactions.slice(0, tried).map(({ _id }) => ({ interactionId: _id, success }))
    const result = { success, providerApplicationVersion: 'p1', testResults, ...rest }
    await pipeline.broker(`POST ${pathOf(_links['pb:publish-verification-results'].href)}`, result)
  }
  return { ...mock, ...pipeline, events, report }
}

test('each publish and result gives the events that a broker would', async () => {
  const { broker, publish, events, report, call } = await started()
  await broker('PUT /pacticipants/api/branches/main/versions/p1', {})
  await publish(says('one'), '1', { branch: 'feat/x', tags: ['a', 'b'], buildUrl: 'https://ci.example/1' })
  const first = events()
  expect(Object.keys(first).sort()).toEqual(EVENT_NAMES.slice(0, 3).sort())
  expect(first.contract_requiring_verification_published).toMatchObject({
    consumerVersionNumber: '1',
    consumerVersionBranch: 'feat/x',
    consumerVersionTags: 'a, b',
    providerVersionNumber: 'p1',
    providerVersionBranch: 'main',
    buildUrl: 'https://ci.example/1',
    githubVerificationStatus: 'pending',
  })

  await report(first.contract_published.pactUrl, true)
  const values = { consumerVersionBranch: 'feat/x', providerVersionBranch: 'main', githubVerificationStatus: 'success' }
  expect(events()).toMatchObject({ provider_verification_published: values, provider_verification_succeeded: values })

  await publish(says('one'), '2')
  expect(Object.values(events())).toMatchObject([
    { eventName: 'contract_published', consumerVersionNumber: '2', githubVerificationStatus: 'success' },
  ])
  expect((await call('GET /__admin/webhooks/deliveries')).json.deliveries).toHaveLength(6)
})

test('no success is announced for part of a run, or while a failure still counts', async () => {
  const { broker, publish, events, report } = await started()
  await publish(says('one'), '1')
  const { pactUrl } = events().contract_published
  const statuses = () =>
    Object.values(events())
      .map((one) => `${one.eventName} ${one.githubVerificationStatus}`)
      .sort()
  await report(pactUrl, true, { tried: 1 })
  expect(statuses()).toEqual(['provider_verification_published pending'])
  await report(pactUrl, false)
  expect(statuses()).toEqual(['provider_verification_failed failure', 'provider_verification_published failure'])
  const document = { openapi: '3.0.3', info: { title: 'api', version: '1' }, paths: {} }
  await broker('PUT /openapi?pacticipant=api&version=p1', document)
  await report(pactUrl, true, { verificationMethod: 'comparison' })
  expect(statuses()).toEqual(['provider_verification_published failure'])
})

test('a webhook that fails is a warning to the publisher, whose pact is served', async () => {
  const { publish, call } = await started((response) => response.writeHead(403).end())
  const { notices } = await publish(says('one'), '1')
  expect(notices).toContainEqual({ type: 'warning', text: expect.stringContaining('The receiver answered 403') })
  expect((await call('GET /a')).text).toBe('one')
})

test('a ledger that fails after the publish costs only the events that need it', async () => {
  const ledger = memoryStore()
  const store = memoryStore()
  const get = async (key) => {
    if ((await store.list('')).blobs.length) throw new StorageError('it is down', 'denied')
    return ledger.get(key)
  }
  const { publish, events } = await started(undefined, { store, ledger: { ...ledger, get } })
  const { notices } = await publish(says('one'), '1')
  expect(Object.keys(events()).sort()).toEqual(['contract_content_changed', 'contract_published'])
  expect(notices).toContainEqual({ type: 'warning', text: expect.stringContaining('Some webhooks may not') })
})

test('the admin routes see the history that a publish keeps in memory, as they do its deliveries', async () => {
  const { publish, call } = await started()
  await publish(says('one'), '1')
  await publish(says('two'), '2')
  const [{ key }] = (await call('GET /__admin/pacts')).json.pacts
  expect((await call(`GET /__admin/history/${key}`)).json.versions).toHaveLength(1)
})
