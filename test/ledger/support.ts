import { expect } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { publication } from '../broker/support.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

export const NOTHING_SERVED = { pacts: [], scopeOf: (branch) => (branch === 'main' ? undefined : branch) }

/** The text of a pact with one interaction for each letter of `paths`. */
export const pactOf = (consumer, provider, paths = 'a') =>
  pact(
    [...paths].map((path) => interaction(`GET /${path}`)),
    { consumer, provider },
  )

/** A store that tells `before(method, key)` of each call, and fails as that does. */
export const watched = (store, before) =>
  Object.fromEntries(
    ['list', 'get', 'put', 'delete'].map((method) => [
      method,
      async (key, ...rest) => {
        await before(method, key)
        return store[method](key, ...rest)
      },
    ]),
  )

export async function contentsOf(store) {
  const entries = (await listAll(store)).map(async ({ key }) => [key, (await store.get(key)).bytes])
  return Object.fromEntries(await Promise.all(entries))
}

export async function copyOf(store) {
  const copy = memoryStore()
  for (const [key, bytes] of Object.entries(await contentsOf(store))) await copy.put(key, bytes)
  return copy
}

/** `web@1` as the path of a version. */
const pathOf = (named) => `/pacticipants/${named.replace('@', '/versions/')}`

/** `web@1 api@2` as selectors. */
const selectorsOf = (named, list = 'q') =>
  named
    .split(' ')
    .map((one) => `${list}[][pacticipant]=${one.replace('@', `&${list}[][version]=`)}`)
    .join('&')

/** An in-process mock, with the broker's commands in short. A version is named as `web@1`. */
export async function gateOf(files = {}, { ledger = memoryStore(), ...options } = {}) {
  const mock = await mockOf(files, { ledger, ...options })
  const call = (line, json, rest) =>
    mock.call(line.replace(/ (?:http:\/\/localhost\/__broker)?/, ' /__broker'), { json, ...rest })
  async function ok(line, json) {
    const reply = await call(line, json)
    expect(reply.status, reply.text).toBeLessThan(300)
    return reply.json
  }
  async function record(relation, named, environment, json) {
    const { _links } = await ok(`GET ${pathOf(named)}`)
    return ok(`POST ${_links[relation].find(({ name }) => name === environment).href}`, json)
  }
  async function report(href, number, success, rest) {
    const { _links } = await ok(`GET ${href}`)
    const json = { success, providerApplicationVersion: number, ...rest }
    return ok(`POST ${_links['pb:publish-verification-results'].href}`, json)
  }
  async function ask(named, query = 'environment=prod', ignored = '') {
    return ok(`GET /matrix?${selectorsOf(named)}&${query}&${ignored && selectorsOf(ignored, 'ignore')}`)
  }
  return {
    ...{ mock, ledger, store: mock.store, call, ok, report, ask },
    verdict: async (...question) => (await ask(...question)).summary.deployable,
    environment: (name = 'prod') => ok('POST /environments', { name }),
    publish(named, providers, { paths, ...rest } = {}) {
      const [consumer, version] = named.split('@')
      const pacts = providers.split(' ').map((provider) => pactOf(consumer, provider, paths))
      return ok('POST /contracts/publish', publication(pacts, { version, ...rest }))
    },
    version: (named, branch) => ok(`PUT ${pathOf(named)}`, { branch }),
    tag: (named, tag) => ok(`PUT ${pathOf(named)}/tags/${tag}`),
    verify(consumer, provider, success = true, rest = {}) {
      const [name, number] = provider.split('@')
      return report(`/pacts/provider/${name}/consumer/${consumer.replace('@', '/version/')}`, number, success, rest)
    },
    deploy: (named, applicationInstance, environment = 'prod') =>
      record('pb:record-deployment', named, environment, { applicationInstance }),
    release: (named, environment = 'prod') => record('pb:record-release', named, environment, {}),
    /** Each pact for a verifier of `api`, with the letters of its paths. */
    async toVerify(consumerVersionSelectors, rest) {
      const { _embedded } = await ok('POST /pacts/provider/api/for-verification', { consumerVersionSelectors, ...rest })
      const listed = _embedded.pacts.map(async ({ _links: { self }, verificationProperties }) => {
        const { interactions } = await ok(`GET ${self.href}`)
        const paths = interactions.map(({ request }) => request.path.slice(1)).join('')
        return { paths, href: self.href, ...verificationProperties }
      })
      return (await Promise.all(listed)).sort((a, b) => a.paths.localeCompare(b.paths))
    },
  }
}

/** With the environment `prod`, where api@1 is deployed and has passed the pact of web@1, which is deployed too. */
export async function runningGate(files, options) {
  const gate = await gateOf(files, options)
  await gate.environment()
  await gate.publish('web@1', 'api', { branch: 'main' })
  await gate.version('api@1', 'main')
  await gate.verify('web@1', 'api@1')
  await gate.deploy('api@1')
  await gate.deploy('web@1')
  return gate
}
