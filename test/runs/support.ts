import { createClient } from '../../src/client/index.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { mockOf } from '../support/app.ts'
import { interaction, JSON_TYPE, pact, regex, TYPE } from '../support/pacts.ts'

const fromState = (expression) => ({ type: 'ProviderState', expression })

export const FILES = {
  'shop.json': pact([
    interaction('GET /cart', { description: 'an empty cart', states: ['empty'], response: 'nothing' }),
    interaction('GET /cart', { description: 'a full cart', states: ['full'], response: 'apples' }),
    interaction('POST /cart', {
      description: 'add an item',
      headers: JSON_TYPE,
      body: { item: 'apple' },
      matchingRules: { body: { '$.item': TYPE } },
      response: { status: 201, body: { item: 'apple' }, matchingRules: { body: { '$.item': TYPE } } },
    }),
    interaction('GET /user', {
      description: 'a user',
      states: [{ name: 'a user', params: { id: 1 } }],
      response: {
        body: { id: 0, name: 'x' },
        generators: { body: { '$.id': fromState('id'), '$.name': fromState('name') } },
      },
    }),
    interaction('GET /ping', { description: 'ping', response: 'pong' }),
    interaction('GET /flags', { states: Array.from({ length: 12 }, (_, n) => `flag ${n}`) }),
  ]),
  'stock.json': pact([interaction('GET /ping', { description: 'stock ping', response: 'stock' })], {
    provider: 'stock',
  }),
  '_branches/feature~x/stock.json': pact([interaction('GET /ping', { description: 'new ping', response: 'branch' })], {
    provider: 'stock',
  }),
}

const bearer = (pattern) => ({
  headers: { Authorization: 'Bearer abc' },
  matchingRules: { header: { Authorization: regex(pattern) } },
})

/** A token with a dot fits only the lamp in stock. */
export const LAMPS = {
  'lamps.json': pact([
    interaction('GET /lamp', {
      description: 'a lamp in stock',
      states: ['in stock'],
      response: 'a lamp',
      ...bearer('Bearer .+'),
    }),
    interaction('GET /lamp', {
      description: 'a withdrawn lamp',
      states: ['withdrawn'],
      response: { status: 410 },
      ...bearer('Bearer [a-z]+'),
    }),
  ]),
}

/** The client of the run `r`, talking to one instance. */
export function runOn({ app }) {
  const fetch = async (url, init) => app.fetch(new Request(url, init), { loopback: true })
  return createClient({ url: 'http://localhost', fetch }).run('r')
}

/** Two instances over one data store, with the run `r` when `settings` are given. */
export async function instances(settings, { files = FILES, data = memoryStore(), ...options } = {}) {
  const a = await mockOf(files, { data, ...options })
  const b = await mockOf({}, { data, ...options, store: a.store })
  const headers = options.adminToken && { Authorization: `Bearer ${options.adminToken}` }
  const admin = (line, json) => a.call(line.replace(' ', ' /__admin'), { json, headers })
  if (settings) {
    const { status, text } = await admin('PUT /runs/r', settings)
    if (status !== 201) throw new Error(text)
  }
  const journal = async (query = '') => (await admin(`GET /runs/r/requests${query}`)).json.requests
  const report = async () => (await admin('GET /runs/r/report')).json
  return { a, b, data, admin, journal, report }
}

/** A store that calls `before(method, key)` ahead of each call, and yields so that concurrent calls interleave. */
export function intercepted(before, store = memoryStore()) {
  const method =
    (name) =>
    async (...given) => {
      await new Promise(setImmediate)
      await before(name, given[0])
      return store[name](...given)
    }
  return { location: 'test://', list: method('list'), get: method('get'), put: method('put'), delete: method('delete') }
}

/** As R2, which takes one write a second to a key. The emulator does not. */
export function oneWriteASecond() {
  const written = new Map()
  const counts = { throttled: 0 }
  const data = intercepted((method, key) => {
    if (method !== 'put' && method !== 'delete') return
    if (Date.now() - (written.get(key) ?? 0) < 1000) {
      counts.throttled++
      throw new StorageError('Too many requests', 'throttled')
    }
    written.set(key, Date.now())
  })
  return { data, counts }
}

export const times = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)))
