import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Catalog } from '../../src/catalog/catalog.ts'
import { loadStore } from '../../src/catalog/loading/load.ts'
import { mockOf } from '../support/app.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, JSON_TYPE, pact, regex, rules, TYPE } from '../support/pacts.ts'

const path = (pattern) => ({ matchingRules: { path: regex(pattern) } })

/** The answer, which must not depend on the order in the file. */
async function answerOf(interactions, line, request) {
  const answers = []
  for (const order of [interactions, interactions.toReversed()]) {
    answers.push((await (await mockOf({ 'a.json': pact(order) })).call(line, request)).text)
  }
  expect(answers[0]).toBe(answers[1])
  return answers[0]
}

describe('among several matches', () => {
  const literal = interaction('GET /users/me', { response: 'literal' })
  const pattern = interaction('GET /users/1', { ...path('/users/\\w+'), response: 'pattern', states: ['p'] })
  const anyPath = interaction('GET /x', { matchingRules: { path: TYPE }, headers: { Accept: 'a/b' }, response: 'any' })
  const headers = { Accept: 'a/b' }

  test('a literal path beats a pattern, which beats any path', async () => {
    expect(await answerOf([literal, pattern, anyPath], 'GET /users/me', { headers })).toBe('literal')
    expect(await answerOf([literal, pattern, anyPath], 'GET /users/bo', { headers })).toBe('pattern')
    expect(await answerOf([literal, pattern, anyPath], 'GET /other', { headers })).toBe('any')
    expect(await answerOf([pattern, interaction('GET /users/bo', path('.*'))], 'GET /users/bo')).toBe('pattern')
  })

  test('a chosen state beats them all', async () => {
    expect(await answerOf([literal, pattern], 'GET /__state/p/users/me')).toBe('pattern')
  })

  test('the interaction with just the chosen states wins', async () => {
    const twins = [['a'], ['a', 'b'], ['b']].map((states) =>
      interaction('GET /t', { states, response: states.join('') }),
    )
    expect(await answerOf(twins, 'GET /__state/a/t')).toBe('a')
    expect(await answerOf(twins, 'GET /__state/b/__state/a/t')).toBe('ab')
  })

  test('then asking for more, equal examples and success decide', async () => {
    const asking = interaction('GET /users/me', { headers, response: { status: 401, body: 'asking' } })
    expect(await answerOf([literal, asking], 'GET /users/me', { headers })).toBe('asking')
    const gone = interaction('GET /users/9', { ...path('/users/\\d+'), response: { status: 410, body: 'gone' } })
    expect(await answerOf([pattern, gone], 'GET /users/9')).toBe('gone')
    expect(await answerOf([pattern, gone], 'GET /users/5')).toBe('pattern')
  })

  test('file key and position settle a tie', async () => {
    const file = (...texts) => pact(texts.map((response) => interaction('GET /t', { response })))
    const { call } = await mockOf({ 'b.json': file('b'), 'a.json': file('a1', 'a2') })
    expect((await call('GET /t')).text).toBe('a1')
  })

  test('an interaction that could not be decided is not passed over', async () => {
    const hard = { body: 'aa', matchingRules: { body: { $: regex('(a*)(a*)(a*)(a*)(a*)\\1\\2\\3\\4\\5b|aa') } } }
    const { call } = await mockOf({ 'a.json': pact([interaction('POST /t', hard), interaction('POST /t')]) })
    const { status, json } = await call('POST /t', { body: `${'a'.repeat(2_001)}cb` })
    expect(status).toBe(413)
    expect(json).toMatchObject({ limit: 'matchingSteps', detail: expect.stringContaining('with "POST /t" exceeds') })
  })
})

describe('branches', () => {
  const files = {
    'a.json': pact([interaction('GET /v', { response: 'main' }), interaction('GET /dropped')]),
    'b.json': pact([interaction('GET /other', { response: 'other' })], { provider: 'other' }),
    '_branches/feature~x/renamed.json': pact([interaction('GET /v', { response: 'branch', states: ['new'] })]),
  }

  test('replace the pacts of the same consumer and provider only', async () => {
    const { call } = await mockOf(files)
    expect((await call('GET /v')).text).toBe('main')
    expect((await call('GET /__branch/feature~x/other')).text).toBe('other')
    expect((await call('GET /__branch/feature~x/dropped')).result).toBe('miss')
    expect((await call('GET /__branch/none/v')).text).toBe('main')
    expect((await call('GET /__state/new/v')).status).toBe(400)
  })

  test('are found under every spelling of a slash', async () => {
    const { call } = await mockOf(files)
    expect((await call('GET /__branch/feature~x/__state/new/v')).text).toBe('branch')
    expect((await call('GET /__branch/feature%2Fx/v')).text).toBe('branch')
    expect((await call('GET /v', { headers: { 'X-Pact-Branch': 'feature/x' } })).text).toBe('branch')
  })
})

describe('lenient', () => {
  const post = (name, body) => interaction('POST /n', { headers: JSON_TYPE, body, response: name })
  const files = { 'a.json': pact([post('far', { a: 1, b: 1, c: 1 }), post('near', { a: 2, é: 2 })]) }

  test('serves the closest interaction and says what it overlooked', async () => {
    const { call } = await mockOf(files, { lenient: true })
    const { text, headers } = await call('POST /n?x=1', { json: { a: 2, é: 3 } })
    expect(text).toBe('near')
    expect(headers.get('x-pact-overlooked')).toBe('query x, body $.%C3%A9')
    expect((await call('POST /n', { json: { a: 2, é: 2 } })).headers.has('x-pact-overlooked')).toBe(false)
  })

  test('never overlooks the method or the path', async () => {
    const { call } = await mockOf(files, { lenient: true })
    expect((await call('PUT /n')).result).toBe('miss')
    expect((await call('POST /m')).result).toBe('miss')
  })
})

describe('the index', () => {
  test.each([
    ['a shared start', (n) => `/api/v\\d+/things${n}/\\d+`, '/api/v1/things777/5'],
    ['no literal start', (n) => `.*/things${n}/[^/]+`, '/x/things777/5'],
    ['ignored case', (n) => `(?i)^/things${n}/\\w+$`, '/THINGS777/a'],
  ])('offers few candidates among 10,000 patterns with %s', async (_, patternOf, path_) => {
    const all = Array.from({ length: 10_000 }, (_, n) => interaction(`GET /e${n}`, path(patternOf(n))))
    const { store } = await mockOf({ 'a.json': pact(all) })
    const found = new Catalog(await loadStore(store, 'json')).main.indexes[0]
      .byPattern({ path: path_, rawPath: path_ })
      .flat()
    expect(found.map(({ route }) => route.position)).toContain(777)
    expect(found.length).toBeLessThan(4)
  })

  test('never hides a match', async () => {
    const piece = fc.constantFrom('/', 'a', 'B', 'ab', '\\d+', '[ab]', '(a|b)', 'a?', '.*', '(?:/a)*', '-', '_', '@')
    const pattern = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => `/x${pieces.join('')}`)
    const requested = fc.string({ unit: fc.constantFrom(...'/aBb1-_@'), maxLength: 4 }).map((rest) => `/x${rest}`)
    await fuzz(
      fc.asyncProperty(fc.array(pattern, { minLength: 1 }), requested, async (patterns, target) => {
        const { call } = await mockOf({ 'a.json': pact(patterns.map((one) => interaction('GET /example', path(one)))) })
        const matches = patterns.some((one) => new RegExp(`^(?:${one})$`).test(target))
        expect((await call(`GET ${target}`)).result).toBe(matches ? 'hit' : 'miss')
      }),
    )
  })

  test('finds alternatives, other rules and encoded paths', async () => {
    const either = { ...rules({ match: 'regex', regex: '/a/\\d' }, { match: 'regex', regex: '/b/\\d' }), combine: 'OR' }
    const { call } = await mockOf({
      'a.json': pact([
        interaction('GET /a/1', { matchingRules: { path: either }, response: 'either' }),
        interaction('GET /part', {
          matchingRules: { path: rules({ match: 'include', value: 'part' }) },
          response: 'part',
        }),
        interaction('GET /my%20files/1', { ...path('/my%20files/\\d'), response: 'encoded' }),
      ]),
    })
    const answers = await Promise.all(['/b/2', '/x/party', '/my%20files/2'].map((target) => call(`GET ${target}`)))
    expect(answers.map(({ text }) => text)).toEqual(['either', 'part', 'encoded'])
  })
})

describe('an interaction that cannot win', () => {
  const post = (line, request) => interaction(line, { headers: JSON_TYPE, body: { a: 1 }, ...request })
  const deep = { headers: JSON_TYPE, body: '['.repeat(300) + ']'.repeat(300) }

  test('does not refuse a body past a limit', async () => {
    const open = interaction('POST /t', { response: 'open' })
    expect(await answerOf([open, post('POST /t', { query: 'x=1' })], 'POST /t', deep)).toBe('open')
    expect(await answerOf([open, post('POST /t', path('/\\w'))], 'POST /t', deep)).toBe('open')

    const { call } = await mockOf({ 'a.json': pact([post('POST /t')]), 'b.json': pact([], { provider: 'b' }) })
    for (const line of ['POST /u', 'PUT /t', 'POST /__provider/b/t']) expect((await call(line, deep)).status).toBe(404)
  })

  test('unlike one that could', async () => {
    const { call } = await mockOf({ 'a.json': pact([interaction('POST /t'), post('POST /t')]) }, { lenient: true })
    expect((await call('POST /t', deep)).json).toMatchObject({ status: 413, limit: 'jsonDepth' })
  })

  test('does not use up the work that the right one needs', async () => {
    const all = Array.from({ length: 100 }, (_, op) =>
      post('POST /t', {
        body: { op, items: [{ a: 1 }] },
        matchingRules: { body: { '$.items': TYPE } },
        response: `op ${op}`,
      }),
    )
    const { call } = await mockOf({ 'a.json': pact(all) })
    const items = Array(30_000).fill({ a: 1 })
    expect((await call('POST /t', { json: { op: 99, items } })).text).toBe('op 99')
    expect((await call('POST /t', { json: { op: 100, items } })).json.detail).toContain(
      '$.op is not the expected value',
    )
  })

  test('gains no rank from a header that is not compared', async () => {
    const framed = interaction('GET /t', {
      headers: { Connection: 'close' },
      response: { status: 500, body: 'framed' },
    })
    expect(await answerOf([framed, interaction('GET /t', { response: 'plain' })], 'GET /t')).toBe('plain')
  })
})

test.each([
  ['/users', '//users', 'a doubled slash'],
  ['/caf\u00e9', '/cafe%CC%81', 'how its letters are composed'],
])('a miss names what the eye overlooks between %s and %s', async (expected, target, difference) => {
  const { call } = await mockOf({ 'a.json': pact([interaction(`GET ${expected}`)]) })
  expect((await call(`GET ${target}`)).json.detail).toContain(`differs only in ${difference}`)
})

describe('an interaction that is broken', () => {
  const broken = (line, request) => interaction(line, { ...request, response: { status: 'gone' } })
  const anyUser = interaction('GET /users/1', { ...path('/users/\\d+'), response: 'any user' })

  test('is not stood in for by one that it outranks', async () => {
    const { call } = await mockOf({
      'a.json': pact([
        anyUser,
        broken('GET /users/7'),
        broken('GET /users/2', { ...path('/users/2+'), states: ['s'] }),
      ]),
    })
    for (const line of ['GET /users/7', 'GET /__state/s/users/22']) {
      expect((await call(line)).json.unserved[0]).toContain('response.status')
    }
    for (const line of ['GET /users/22', 'GET /__state/s/users/23']) expect((await call(line)).text).toBe('any user')
  })
})

describe('a chosen state that is passed over', () => {
  const guarded = { headers: { 'X-A': '1' }, states: ['withdrawn'] }
  const passedOver = async (interactions, line) =>
    (await (await mockOf({ 'a.json': pact(interactions) })).call(line)).headers.has('x-pact-passed-over')

  test('is named when the answer comes from a state that was not chosen, whatever else it is in', async () => {
    const line = 'GET /__state/withdrawn/__state/signed%20in/b'
    const beside = (...states) => [interaction('GET /b', guarded), interaction('GET /b', { states })]
    expect(await passedOver(beside('signed in', 'in stock'), line)).toBe(true)
    expect(await passedOver(beside('signed in'), line)).toBe(false)
  })

  test('is named however many patterns resemble its path', async () => {
    const all = Array.from({ length: 40 }, (_, n) =>
      interaction('GET /o/1/', { ...guarded, ...path(`/o/\\d+/[a-z]{${n}}`) }),
    )
    const fallback = interaction('GET /o/1/a', path('/o/.*'))
    expect(await passedOver([...all, fallback], `GET /__state/withdrawn/o/2/${'a'.repeat(39)}`)).toBe(true)
  })
})
