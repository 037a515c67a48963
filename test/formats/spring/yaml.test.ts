import { describe, expect, it } from 'vitest'
import { readDocuments } from '../../../src/formats/spring/yaml.ts'
import { stringifyJson } from '../../../src/syntax/json/value.ts'
import { mockOf } from '../../support/app.ts'
import { catalogOf } from '../stubs/near-misses.ts'
import { contract, fileOf } from '../stubs/support.ts'

const yaml = async (text) => (await readDocuments(text)).map(stringifyJson).join(' ')

describe('YAML', () => {
  it('keeps numbers and key order, and reads plain words as Spring does', async () => {
    expect(await yaml('[1.10, 12345678901234567890, 1e3, +1, .5, 1_000, 0x1f, 010, 09, 1.2.3]')).toBe(
      '[1.10,12345678901234567890,1e3,1,0.5,1000,31,8,"09","1.2.3"]',
    )
    expect(await yaml('b: [yes, "yes", n, ~, 2017-01-01, 12:30:45, !!str 1]\n1: \n---\n2')).toBe(
      '{"b":[true,"yes","n",null,"2017-01-01","12:30:45","1"],"1":null} 2',
    )
    expect(await yaml('a: &x {b: 1, c: 2}\nd: {<<: *x, c: 3}')).toBe('{"a":{"b":1,"c":2},"d":{"b":1,"c":3}}')
  })

  it('bounds aliases and nesting', async () => {
    const levels = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`)
    await expect(yaml(['a0: &a0 x', ...levels].join('\n'))).rejects.toThrow(/aliases.*jsonValues/)
    await expect(yaml('a: &a [*a]')).rejects.toThrow(/has no anchor/)
    await expect(yaml(`${'['.repeat(300)}${']'.repeat(300)}`)).rejects.toThrow(/jsonDepth/)
    await expect(yaml('['.repeat(20_000))).rejects.toThrow(/YAML/)
    await expect(yaml('a: !!javax.script.Engine []')).rejects.toThrow(/tag/)
  })

  it('reads any encoding, and names the line of a mistake', async () => {
    const text =
      'request:\r\n  method: GET\r\n  url: /a\r\nresponse:\r\n  status: 200\r\n  body: |\r\n    é\r\n    b\r\n'
    const mock = await mockOf({ 'a.YAML': Buffer.from(`\uFEFF${text}`, 'utf16le') })
    expect((await mock.call('GET /a')).text).toBe('é\nb\n')
    expect((await fileOf('a.yml', 'request:\n  url: [\nresponse: 1')).errors[0]).toMatch(
      /^line 3, column 1: not valid YAML/,
    )
  })

  it('serves several contracts by priority, with cookies and delays, and not the ignored', async () => {
    const delayed = { metadata: { wiremock: { stubMapping: '{"response": {"fixedDelayMilliseconds": 7}}' } } }
    const files = {
      'a.yml': [
        contract({}, { status: 500 }, { priority: 1, ignored: true }),
        contract({}, { status: 201, cookies: { s: 1, t: 2 }, fixedDelayMilliseconds: 5 }, { priority: 2 }),
        contract({}, {}, delayed),
      ].join('\n---\n'),
    }
    const { status, headers } = await (await mockOf(files)).call('POST /a')
    expect([status, headers.getSetCookie()]).toEqual([201, ['s=1', 't=2']])
    expect((await catalogOf(files)).main.interactions().map((one) => one.delayMilliseconds)).toEqual([5, 7])
  })

  it('serves numbered files as states', async () => {
    const mock = await mockOf({
      '1_new.yml': contract({}, { body: 'new' }),
      '2_paid.yml': contract({}, { body: 'paid' }),
    })
    expect([(await mock.call('POST /a')).text, (await mock.call('POST /__state/2_paid/a')).text]).toEqual([
      'new',
      'paid',
    ])
  })

  it('makes triggers of messages', async () => {
    const mock = await mockOf({
      'a.yml':
        'label: paid\ninput: {triggeredBy: pay()}\noutputMessage:\n  sentTo: orders\n  headers: {K: v}\n  body: {id: 1}',
    })
    const { text } = await mock.call('POST /__admin/messages/paid/trigger')
    expect(text).toMatch(/"body":\s*\{"id":1\}.*"metadata":\s*\{"K":"v","sentTo":"orders"\}/s)
  })
})
