// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Groovy interpolates as JavaScript does
import { describe, expect, it } from 'vitest'
import { memoryStore } from '../../../src/index.ts'
import { mockOf } from '../../support/app.ts'
import { fileOf, listed, mapping } from '../stubs/support.ts'
import { answer, groovy, statuses } from './groovy-support.ts'

const json = (value) => ({ json: value })
const headers = (value) => ({ headers: value })
const body = (text, type = 'text/plain') => ({ body: text, headers: { 'Content-Type': type } })

describe('a request', () => {
  it.each([
    ['', 'POST /a', 'POST /a?b=1'],
    ["urlPath '/b'", 'POST /b?c=1', 'POST /a'],
    ["url '/b?c=1'", 'POST /b?c=1', 'POST /b'],
    ["url $(c(regex('/b/[0-9]+')), p('/b/1'))", 'POST /b/22', 'POST /b/x'],
    ['url "/b/${value(consumer(regex("x|y")), producer("x"))}/c"', 'POST /b/y/c', 'POST /b/x'],
    ["url $(consumer('/b'), producer(execute('path()')))", 'POST /b', 'POST /a'],
    ["url('/a') { queryParameters { parameter 'n', 2 } }", 'POST /a?n=2&m=1', 'POST /a?n=3'],
    ["url('/a') { queryParameters { parameter n: $(anyPositiveInt()) } }", 'POST /a?n=7', 'POST /a?n=0'],
    ["url('/a') { queryParameters { parameter n: absent() } }", 'POST /a?m=1', 'POST /a?n=1'],
    ["url('/a') { queryParameters { parameter n: $(c(notMatching('a+')), p('b')) } }", 'POST /a?n=c', 'POST /a?n=aa'],
    ["url('/a') { queryParameters { parameter n: 1; parameter n: regex('x+') } }", 'POST /a?n=1&n=xx', 'POST /a?n=x'],
    ['headers { contentType applicationJson() }', body('', 'application/json;v=1'), body('', 'text/plain')],
    ["headers { header 'Content-Type': 'text/plain' }", body(''), body('', 'text/plain;v=1')],
    ["headers { header 'X', containing('b') }", headers({ X: 'abc' }), headers({ X: 'c' })],
    ["headers { header 'X', absent() }", {}, headers({ X: 'c' })],
    ['headers { header authorization(), "Bearer ${anyHex()}" }', headers({ Authorization: 'Bearer 0a' }), {}],
    ["cookies { cookie s: matching('[0-9]+') }", headers({ Cookie: 's=12' }), headers({ Cookie: 's=x' })],
    ['body(a: 1, b: [c: true])', json({ a: 1, b: { c: true }, d: 0 }), json({ a: 1, b: { c: false } })],
    ['body("it\'s.a": $(regex("[0-9]+")))', json({ "it's.a": 5 }), json({ "it's.a": 'x' })],
    ["body(a: $(c(optional(regex('x+'))), p('x')), b: 1)", json({ b: 1 }), json({ a: 'y', b: 1 })],
    ["body(a: $(c(regex('x+')), p(execute('make()'))))", json({ a: 'xx' }), json({ a: 'y' })],
    ["body(a: anyOf('x.', 'y'))", json({ a: 'x.' }), json({ a: 'xx' })],
    ["body([[n: anyInteger()], [n: 'x']])", json([{ n: 'x' }, { n: 5 }]), json([{ n: 5 }])],
    ['body("""{"a": "${anyUuid()}", "b": ${anyNumber()}}""")', json({ a: crypto.randomUUID(), b: 2 }), json({ b: 2 })],
    ["body(a: 1); bodyMatchers { jsonPath('$.a', byRegex(number())) }", json({ a: 2.5 }), json({ a: 'x' })],
    [
      "body(a: [1]); bodyMatchers { jsonPath('$.a', byType { maxOccurrence 1 }) }",
      json({ a: [2] }),
      json({ a: [1, 1] }),
    ],
    ['body(equalToJson([a: 1]))', json({ a: 1 }), json({ a: 1, b: 2 })],
    ['body("a.${regex(/\\d+/)}")', body('a.12'), body('ax12')],
    [
      'headers { contentType applicationFormUrlencoded() }; body(a: 1, b: anyInteger())',
      body('a=1&b=7', 'application/x-www-form-urlencoded'),
      body('a=2&b=7', 'application/x-www-form-urlencoded'),
    ],
    [
      "body('<a><b>1</b><c>x</c></a>'); bodyMatchers { xPath('/a/b/text()', byRegex('[0-9]')) }",
      body('<a> <b>2</b><c>x</c></a>', 'text/xml'),
      body('<a><b>2</b><c>y</c></a>', 'text/xml'),
    ],
  ])('matches by %s', async (request, hit, miss) => {
    expect(await statuses(groovy(request), hit, miss)).toEqual([200, 404])
    expect(await fileOf('a.groovy', groovy(request))).toMatchObject({ errors: [], warnings: [] })
  })

  it('matches the parts of a multipart body', async () => {
    const text = groovy(
      `multipart(n: anyInteger(), f: named(name: $(c(regex('.+[.]csv')), p('a.csv')), content: $('x')))`,
    )
    const part = (disposition, content) => `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`
    const form = (name) =>
      body(
        `${part('name="n"', 4)}${part(`name="f"; filename="${name}"`, 'x')}--b--\r\n`,
        'multipart/form-data; boundary=b',
      )
    expect(await statuses(text, form('b.csv'), form('b.txt'))).toEqual([200, 404])
  })
})

describe('a response', () => {
  it.each([
    ['body(a: 2.50, b: null, 1: [])', '{"a":2.50,"b":null,"1":[]}'],
    ["body(a: $(c('x'), p(regex('[a-z]'))), b: $(c(null), p(execute('check($it)'))))", '{"a":"x","b":null}'],
    [
      "body(a: anyNumber(), b: $(p(regex('7{2}').asInteger())), c: regex('7'), d: aBoolean())",
      '{"a":1,"b":77,"c":"7","d":true}',
    ],
    ['body("""{"a": "${value(c(1), p(anyNumber()))}", "b": ${$(c(1), p(2))},}""")', '{"a":"1","b":1}'],
    ['body(a: \'{"b": 1}\')', '{"a":{"b":1}}'],
    ['def n = [k: \'x\']\nbody("$n.k-" + 1)', 'x-1'],
    ['def v = "a&b"\nbody("<a k=\'$v\'>${$(c("<&lt;"), p("x"))}</a>")', "<a k='a&amp;b'>&lt;&lt;</a>"],
    ['def v = "<b>"\nbody("<p>$v")', '<p><b>'],
    [String.raw`body(a: 'say \\"x\\"')`, String.raw`{"a":"say \"x\""}`],
    ['body([104, 105] as byte[])', 'hi'],
    ["body('''|a\n  |b'''.stripMargin())", 'a\nb'],
  ])('is made of %s', async (response, text) => {
    expect((await answer(groovy('', response))).text).toBe(text)
  })

  it('takes values from the request', async () => {
    const response = `headers { header 'X', fromRequest().header('Y') }
      body(n: fromRequest().body('$.n'), text: "at \${fromRequest().path(0)}")`
    const got = await answer(groovy('body(n: anyInteger())', response), { json: { n: 4 }, headers: { Y: 'y' } })
    expect([got.json, got.headers.get('x')]).toEqual([{ n: 4, text: 'at a' }, 'y'])
  })

  it("knows Spring's constants, however they are imported", async () => {
    const imports =
      'import org.springframework.http.*\nimport static org.springframework.http.MediaType.TEXT_HTML_VALUE\n'
    const response = 'status HttpStatus.GONE.value(); headers { header HttpHeaders.CONTENT_TYPE, TEXT_HTML_VALUE }'
    const got = await answer(imports + groovy('', response))
    expect([got.status, got.headers.get('content-type')]).toEqual([410, 'text/html'])
    expect((await answer(`import my.HttpStatus\n${groovy('', 'status HttpStatus.OK')}`)).status).toBe(501)
  })

  it('reads the files beside it, which are then no contracts', async () => {
    const files = { 'in.json': '{"a": 1}', 'out.txt': 'é\n', 'out.bin': Uint8Array.of(0, 255) }
    const text = `def kind = 'txt'\n${groovy("body file('in.json')", 'body file("out.$kind")')}`
    expect((await answer(text, json({ a: 1, b: 2 }), files)).text).toBe('é\n')
    expect([...(await answer(groovy('', "body fileAsBytes('out.bin')"), {}, files)).bytes]).toEqual([0, 255])
    expect((await fileOf('a.groovy', text)).errors).toEqual([expect.stringMatching(/"in.json" is not there/)])
  })
})

describe('a file', () => {
  it('may hold several contracts, with priorities', async () => {
    const [low, high] = [groovy('', "body 'low'"), groovy('', "body 'high'", 'priority 1')]
    const ignored = groovy('', 'body Some.code()', 'priority 0; ignored()')
    expect((await answer(`def low = ${low}\nreturn [low, ${high}, ${ignored}]`)).text).toBe('high')
  })

  it("takes the contract's calls within its request too", async () => {
    expect((await answer(`[${groovy()}, ${groovy("description 'x'; priority 1", 'status 201')}]`)).status).toBe(201)
  })

  it('may hold a message', async () => {
    const text = `Contract.make { label 'paid'; input { triggeredBy 'pay()' }
      outputMessage { sentTo 'orders'; headers { [messagingContentType(applicationJson())] }; body(id: $(c(1), p(anyNumber()))) } }`
    const mock = await mockOf({ 'a.groovy': text })
    expect((await mock.call('GET /__admin/messages')).json.messages).toMatchObject([{ label: 'paid' }])
    expect((await mock.call('POST /__admin/messages/paid/trigger')).text).toMatch(/"id":\s*1/)
  })

  it('is served alike by an instance that starts from the snapshot', async () => {
    const [store, data] = [memoryStore(), memoryStore()]
    const others = Array.from({ length: 60 }, (_, at) => [`p/contracts/b${at}.groovy`, groovy(`url '/b/${at}'`)])
    const files = {
      ...Object.fromEntries(others),
      'p/contracts/a.groovy': groovy('', "body 'contract'"),
      'p/mappings/a.json': mapping({ method: 'POST', url: '/a' }, { body: 'mapping' }),
    }
    await (await mockOf(files, { store, data })).call('POST /a')
    await expect.poll(async () => (await data.list('')).blobs.length).toBeGreaterThan(0)
    const { call } = await mockOf({}, { store, data })
    expect([(await call('POST /a')).text, (await call('POST /b/7')).status]).toEqual(['mapping', 200])
  })

  it('warns of what Spring passes over', async () => {
    const text = `${groovy()}\n${groovy('headers { header(a: 1, b: 2) }', 'headers { location: "x" }', 'priority = 1')}`
    expect((await fileOf('a.groovy', text)).warnings.map((line) => /line \d+/.exec(line)[0])).toEqual(
      [1, 15, 17, 12].map((line) => `line ${line}`),
    )
  })

  it('is served by the mapping that was generated from it, while that is there', async () => {
    const mappingFor = (url) => mapping({ method: 'POST', url }, { body: 'mapping' })
    const mock = await mockOf({
      'p/contracts/x/a.groovy': groovy('', "body 'contract'"),
      'p/mappings/x/a.json': mappingFor('/a'),
    })
    expect((await mock.call('POST /a')).text).toBe('mapping')
    expect((await mock.call('GET /__admin/interactions')).json.interactions).toHaveLength(1)
    expect((await listed(mock))[0].warnings).toEqual([expect.stringContaining('p/mappings/x/a.json')])
    await mock.put('p/mappings/x/a.json', mappingFor('/other'))
    expect((await mock.call('POST /a')).text).toBe('contract')
  })
})
