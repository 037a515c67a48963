import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'

const stub = (body, request, more) => ({ request: { method: 'GET', ...request }, response: { body }, ...more })

test('a superseded mapping never answers, whatever matches in other files', async () => {
  const list = [stub('superseded', { urlPathPattern: '/a/.+' }), stub('last', {})]
  for (const name of ['a.json', 'z.json']) {
    const other = stub('other', { urlPathPattern: '/a/\\d' })
    const { call } = await mockOf({ 'm.json': JSON.stringify({ mappings: list }), [name]: JSON.stringify(other) })
    expect([(await call('GET /a/1')).text, (await call('GET /a/x')).text]).toEqual(['other', 'last'])
  }
})

test('a miss names a stub that was left out', async () => {
  const { call } = await mockOf({
    'm.json': JSON.stringify(stub('a', { url: '/a' }, { newKey: 1 })),
  })
  expect((await call('GET /b')).json.unserved).toEqual([expect.stringMatching(/^m\.json.*newKey/)])
})

async function tiesIn(stubs) {
  const files = Object.entries(stubs).map(([name, one]) => [`mappings/${name}.json`, JSON.stringify(one)])
  const { call } = await mockOf(Object.fromEntries(files))
  const { warnings } = (await call('GET /__admin/warnings')).json
  return warnings.filter(({ kind }) => kind === 'equal-priority').map(({ file, message }) => `${file}: ${message}`)
}

const [exact, wide] = [stub('exact', { url: '/a/1' }), stub('wide', { urlPattern: '/a/.{1,9}' })]
const inState = (one, requiredScenarioState) => ({ ...one, scenarioName: 's', requiredScenarioState })

test('a warning names the stubs of one priority that match one request, and the one that answers', async () => {
  expect(await tiesIn({ exact, wide })).toEqual([
    'mappings/exact.json: GET /a/1 fits this stub and mappings/wide.json, and no priority decides; here it goes to this one',
  ])
  expect((await tiesIn({ a: exact, b: exact }))[1]).toMatch(/^mappings.b.json: .* here it goes to mappings.a.json/)
  expect(await tiesIn({ exact: inState(exact, 'x'), wide })).toHaveLength(1)
})

test.each([
  ['a priority', { exact, wide: { ...wide, priority: 6 } }],
  ['a third stub with a lower priority', { exact, wide, first: { ...exact, priority: 1 } }],
  ['a list', { both: { mappings: [exact, wide] } }],
  ['the states of a scenario', { exact: inState(exact, 'Started'), wide: inState(wide, 'x') }],
  ['a header', { exact, wide: stub('wide', { urlPattern: '/a/..', headers: { A: { equalTo: 'b' } } }) }],
])('there is no such warning where %s decides', async (_, stubs) => {
  expect(await tiesIn(stubs)).toEqual([])
})
