import { describe, expect, it } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { contract, fileOf, mapping } from './support.ts'

const FROM_FILE = mapping({}, { bodyFileName: 'b' })
const TEMPLATED = { transformers: ['response-template'] }

describe('text that looks like a template and is sent unfilled', () => {
  it.for([
    [
      'a.json',
      mapping({}, { body: 'at {{now}}' }),
      '',
      /^response.body: \{\{now\}\} looks like a template.*transformers/,
    ],
    [
      'a.json',
      mapping({}, { jsonBody: { a: "{{{randomValue type='UUID'}}}" } }),
      '',
      /^response.jsonBody: .*randomValue/,
    ],
    ['a.json', mapping({}, { headers: { Date: ['x', '{{ now }}'] } }), '', /^response.headers.Date: /],
    ['a.json', mapping({}, { base64Body: btoa('{{#each a}}') }), '', /^response.base64Body: /],
    ['a.json', mapping({}, { body: '$'.concat('{host}/a') }), '', /\{host\} looks like a template/],
    ['a.json', FROM_FILE, '{{now\n  offset="1 days"}}', /^response.bodyFileName: /],
    ['a.json', FROM_FILE, Buffer.from('\uFEFF{{now}}', 'utf16le'), /^response.bodyFileName: /],
    ['a.json', mapping({}, { bodyFileName: 'b', ...TEMPLATED }), Buffer.from('é{{now}}', 'latin1'), /not UTF-8/],
    ['a.yml', contract({}, { bodyFromFileAsBytes: '__files/b' }), '{{request.url}}', /never filled/],
    ['a.yml', 'outputMessage: {body: {at: "{{now}}"}}', '', /^outputMessage.body: .*never filled/],
    ['a.yml', 'outputMessage: {headers: {at: "{{now}}"}}', '', /^outputMessage.headers.at: /],
  ])('gets a warning in %s %s', async ([key, text, body, warning]) => {
    const file = await fileOf(key, text, { '__files/b': body })
    expect([file.interactions + file.messages, file.warnings]).toEqual([1, [expect.stringMatching(warning)]])
  })

  it.for([
    [{ jsonBody: { a: { b: {} } } }, ''],
    [{ body: '{{1, 2}, {3, 4}}' }, ''],
    [{ body: '{{request.url}}', ...TEMPLATED }, ''],
    [{ bodyFileName: 'b' }, '\0{{now}}'],
    [{ bodyFileName: 'b', transformerParameters: { disableBodyFileTemplating: true } }, '{{now}}'],
  ])('is not seen in %j', async ([response, body]) => {
    expect((await fileOf('a.json', mapping({}, response), { '__files/b': body })).warnings).toEqual([])
  })
})

describe.for([
  ['a.json', (name) => mapping({}, { bodyFileName: name })],
  ['a.yml', (name) => contract({}, { bodyFromFile: `__files/${name}` })],
])('the body file of %s', ([key, stub]) => {
  it.for([
    ['version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n', [expect.stringMatching(/Git LFS pointer/)]],
    ['{\r\n<<<<<<< HEAD\r\n1\r\n=======\r\n2\r\n>>>>>>> other\r\n}', [expect.stringMatching(/merge conflict/)]],
    ['Heading\n=======\n', []],
  ])('%j', async ([body, warnings]) => {
    expect(await fileOf(key, stub('b'), { '__files/b': body })).toMatchObject({ interactions: 1, warnings })
  })

  it.for([
    ['NFC', 'NFD'],
    ['NFD', 'NFC'],
  ])('is found when named in %s and stored in %s', async ([named, stored]) => {
    const bodyKey = `café/__files/${'größe é.txt'.normalize(stored)}`
    const { call, put } = await mockOf({ [bodyKey]: 'one' })
    const body = stub('größe é.txt'.normalize(named))
    expect((await call(`PUT /__admin/pacts/café/${key}`, { body })).status).toBe(201)
    expect((await call('POST /a')).text).toBe('one')
    await put(bodyKey, 'two')
    expect((await call('POST /a')).text).toBe('two')
  })
})
