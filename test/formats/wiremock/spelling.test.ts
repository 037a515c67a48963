import fc from 'fast-check'
import { expect, it } from 'vitest'
import { toStrictJson } from '../../../src/syntax/json/loose.ts'
import { mockOf } from '../../support/app.ts'
import { interaction, pact } from '../../support/pacts.ts'
import { fileOf, mapping } from '../stubs/support.ts'
import { requestsIn, SPELLINGS } from './spelling-cases.ts'

it.for(Object.entries(SPELLINGS))('a mapping may have %s', async ([, [text, statuses]]) => {
  const mock = await mockOf({ 'mappings/a.json': text })
  const answers = await Promise.all(requestsIn(statuses).map(([line, body]) => mock.call(line, { body })))
  expect(answers.map(({ status }) => status)).toEqual(Object.values(statuses))
  expect(await fileOf('mappings/a.json', text)).toMatchObject({ interactions: 1, errors: [] })
})

it.for([
  ['text after the end', /the JSON ends on line 1, and the rest is ignored/],
  ['no request', /matches every request/],
  ['two matchers', /q.equalTo: has no effect beside "contains"/],
  ['absent: false', /must be absent all the same/],
])('%s gets a warning', async ([name, warning]) => {
  expect((await fileOf('mappings/a.json', SPELLINGS[name][0])).warnings).toEqual([expect.stringMatching(warning)])
})

it('keeps pacts strict, and takes half a mapping only in a mappings folder', async () => {
  const text = pact([interaction('GET /a')])
  for (const loose of [`${text}}`, `/**/${text}`, text.replaceAll('"', "'")]) {
    for (const key of ['a.json', 'mappings/a.json'])
      expect((await fileOf(key, loose)).errors[0]).toMatch(/not valid JSON/)
  }
  expect(await fileOf('a.json', '{"response": {}}')).toMatchObject({ interactions: 0, status: 'broken' })
})

it('names the line of a mistake in loose JSON', async () => {
  const text = `/*\n*/${mapping({ url: '/a' }).replace('}}', '},\n}')}`
  expect((await fileOf('a.json', text)).errors[0]).toMatch(/^line 3, column 1: not valid JSON/)
})

it('reads any JSON alike with single quotes, comments and text after it', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'\'"\\/*{}[]\na') })
  const quoted = (text) => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`
  const property = fc.property(fc.array(texts), texts, (items, rest) => {
    const strict = JSON.stringify(items)
    expect(toStrictJson(strict)).toEqual({ json: strict, hasRest: false })
    expect(JSON.parse(toStrictJson(`[/*'*/${items.map(quoted).join('//"]\n,')}]${rest}`).json)).toEqual(items)
  })
  fc.assert(property, { seed: 1 })
})

it('keeps the + of a timestamp among many stubs on one path', async () => {
  const timestamp = (year) => `${year}-05-06T07:00:00+02:00`
  const stub = (at, body) => ({ request: { urlPath: '/a', queryParameters: { at } }, response: { body } })
  const years = Array.from({ length: 100 }, (_, n) => stub({ equalTo: timestamp(2000 + n) }, `${2000 + n}`))
  const mappings = [{ ...stub({ matches: '.*' }, 'lesser'), priority: 9 }, ...years]
  const { call } = await mockOf({ 'a.json': JSON.stringify({ mappings }) })
  for (const year of [2030, 2031, 2099]) expect((await call(`GET /a?at=${timestamp(year)}`)).text).toBe(`${year}`)
})
