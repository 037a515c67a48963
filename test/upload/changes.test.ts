import { expect, test } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, JSON_TYPE, pact, TYPE } from '../support/pacts.ts'

const json = (body) => ({ headers: JSON_TYPE, body })
const brief = ({ changes }) =>
  changes.map(({ change, description, parts }) => `${change} ${description} ${parts}`.trim())

async function changesOf(before, after) {
  const { call, store } = await mockOf({ 'a.json': before })
  const { etag } = await store.get('a.json')
  const { json: preview } = await call('POST /__admin/changes/a.json', { body: after })
  expect((await store.get('a.json')).etag).toBe(etag)
  return brief(preview)
}

test('three replaced by one', async () => {
  const three = pact(['GET /a', 'GET /b', 'GET /c'].map((line) => interaction(line)))
  const one = pact([interaction('GET /b', { response: 'new' })])
  expect(await changesOf(three, one)).toEqual(['removed GET /a', 'removed GET /c', 'changed GET /b response body'])
})

test.each([
  ['status', {}, { response: { status: 500, headers: { 'Content-Type': 'text/plain' }, body: 'ok' } }],
  ['query', { query: { a: ['1', '2'] } }, { query: { a: ['2', '1'] } }],
  ['request headers', {}, { headers: { A: '1' } }],
  ['request body', json({ a: 1 }), { ...json({ a: 1 }), matchingRules: { body: { '$.a': TYPE } } }],
  ['response body', { response: json({ rules: [1, 2] }) }, { response: json({ rules: [2, 1] }) }],
  ['response body', { response: json({ a: 1 }) }, { response: json({ a: '1' }) }],
  ['state parameters', { states: [{ name: 's', params: { id: 1 } }] }, { states: [{ name: 's', params: { id: 2 } }] }],
])('a change of the %s is named', async (part, before, after) => {
  const [old, fresh] = [before, after].map((given) => pact([interaction('POST /a', given)]))
  expect(await changesOf(old, fresh)).toEqual([`changed POST /a ${part}`])
})

test('layout, encoding and the order of keys and interactions change nothing', async () => {
  const rules = (...paths) => ({ body: Object.fromEntries(paths.map((path) => [path, TYPE])) })
  const one = interaction('POST /a', {
    headers: { A: '1', B: '2' },
    body: { a: 1, b: 2 },
    matchingRules: rules('$.a', '$.b'),
  })
  const same = interaction('POST /a', {
    headers: { B: '2', A: '1' },
    body: { b: 2, a: 1 },
    matchingRules: rules('$.b', '$.a'),
  })
  const saved = `\uFEFF${JSON.stringify(JSON.parse(pact([interaction('GET /b'), same])), null, 2).replaceAll('\n', '\r\n')}`
  expect(await changesOf(pact([one, interaction('GET /b')]), Buffer.from(saved, 'utf16le'))).toEqual([])
})

test('of several with one name, only the one that differs is reported', async () => {
  const named = (...paths) => pact(paths.map((path) => interaction(`GET ${path}`, { description: 'x' })))
  expect(await changesOf(named('/a', '/b', '/c'), named('/b', '/c'))).toEqual(['removed x'])
})

test('messages count, and so does a change of parties', async () => {
  const sends = (id) => pact(undefined, { messages: [{ description: 'm', contents: { id } }] })
  expect(await changesOf(sends(1), sends(2))).toEqual(['changed m contents'])
  const between = (provider) => pact([interaction('GET /a')], { provider })
  expect(await changesOf(between('a'), between('b'))).toEqual(['removed GET /a', 'added GET /a'])
})

test('a branch is listed, compared by its parties rather than its keys, and deleted in steps', async () => {
  const { call } = await mockOf({
    'a.json': pact([interaction('GET /a'), interaction('GET /b'), interaction('GET /same')]),
    'other.json': pact([interaction('GET /other')], { provider: 'other' }),
    '_branches/x~y/renamed.json': pact([interaction('GET /a', { response: 'new' }), interaction('GET /same')]),
    '_branches/x~y/notes.md': '',
    '_branches/x~yz/a.json': pact([]),
  })
  const names = async () => (await call('GET /__admin/branches')).json.branches
  expect(await names()).toEqual([
    { name: 'x~y', files: 2 },
    { name: 'x~yz', files: 1 },
  ])
  const { json: branch } = await call('GET /__admin/branches/x/y')
  expect([brief(branch), branch.unchanged]).toEqual([['removed GET /b', 'changed GET /a response body'], 1])
  expect((await call('GET /__admin/branches/x~z')).json).toMatchObject({
    status: 404,
    nearest: expect.arrayContaining(['x~y']),
  })
  expect((await call('DELETE /__admin/branches/.x')).status).toBe(400)

  expect((await call('DELETE /__admin/branches/x%2Fy')).status).toBe(204)
  expect([await names(), (await call('GET /__branch/x~y/a')).text]).toEqual([[{ name: 'x~yz', files: 1 }], 'ok'])
  expect((await call('GET /__admin/history/_branches/x~y/renamed.json')).json.versions).toHaveLength(1)
})

test('a branch that one request cannot delete asks for another', async () => {
  const { call } = await mockOf({ '_branches/x/a.md': '', '_branches/x/b.md': '' }, { readsPerRequest: 5 })
  const remove = async () => (await call('DELETE /__admin/branches/x')).status
  expect([await remove(), await remove(), await remove()]).toEqual([202, 204, 204])
})
