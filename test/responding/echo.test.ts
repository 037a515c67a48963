import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { compareResponse } from '../../src/matching/response.ts'
import { respond } from '../../src/responding/respond.ts'
import { canonicalPath, encodeText } from '../../src/syntax/http/url.ts'
import { fuzz } from '../support/fuzz.ts'
import { headerIn, interactionOf, jsonIn, textIn } from './support.ts'

const rule = (matcher) => ({ matchers: [matcher] })
const TYPE = rule({ match: 'type' })
const regex = (regex) => rule({ match: 'regex', regex })
const like = (body, rules = { $: TYPE }) => ({ body, matchingRules: { body: rules } })
const at = (path, pattern) => ({ path, matchingRules: { path: regex(pattern) } })
const echoing = (rawPath, departures = []) => ({
  echo: {
    request: { path: canonicalPath(rawPath), rawPath },
    departures: departures.map(([example, actual]) => ({ part: 'body', example, actual })),
  },
})
const FORECAST = at('/forecast/oslo/3', '/forecast/.+')

describe('echo', () => {
  it('carries decoded path segments, in the type of the field', () => {
    const interaction = interactionOf(like({ city: 'oslo', days: 'RAW:3.0', label: '3', sky: 'clear' }), FORECAST)
    expect(jsonIn(respond(interaction, echoing('/forecast/s%C3%A3o%2F%22p%22/10')))).toEqual({
      city: 'são/"p"',
      days: 10,
      label: '10',
      sky: 'clear',
    })
  })

  it('carries capture groups', () => {
    const interaction = interactionOf(
      like({ id: 12, format: 'pdf' }),
      at('/files/doc-12.pdf', '/files/doc-(\\d+)\\.(\\w+)'),
    )
    expect(jsonIn(respond(interaction, echoing('/files/doc-98.csv')))).toEqual({ id: 98, format: 'csv' })
  })

  it('changes only the fields whose rules allow the value', () => {
    const body = { free: 'oslo', fixed: 'oslo', short: 'oslo', days: 3 }
    const interaction = interactionOf(
      like(body, { '$.free': TYPE, '$.short': regex('.{4}'), '$.days': TYPE }),
      FORECAST,
    )
    expect(jsonIn(respond(interaction, echoing('/forecast/quito/many')))).toEqual({ ...body, free: 'quito' })
  })

  it('gives the constant reply when nothing changes', () => {
    const interaction = interactionOf({ body: { city: 'oslo' } }, FORECAST)
    expect(respond(interaction, echoing('/forecast/lima/3'))).toBe(respond(interaction, {}))
  })

  it('leaves an ambiguous example alone', () => {
    const interaction = interactionOf(like({ a: 1, b: 'x' }))
    const departures = [
      [1, 2],
      ['1', '3'],
      ['x', 'y'],
      ['x', 'y'],
    ]
    expect(jsonIn(respond(interaction, echoing('/', departures)))).toEqual({ a: 1, b: 'y' })
  })

  it('carries values and the whole path into headers, but no line break', () => {
    const headers = { Location: '/forecast/oslo/3', 'X-City': 'oslo', 'X-Fixed': 'oslo' }
    const matchingRules = { header: { Location: TYPE, 'X-City': TYPE } }
    const interaction = interactionOf({ headers, matchingRules }, FORECAST)
    expect(Object.fromEntries(respond(interaction, echoing('/forecast/la%20paz/3')).headers)).toEqual({
      Location: '/forecast/la%20paz/3',
      'X-City': 'la paz',
      'X-Fixed': 'oslo',
    })
    expect(headerIn(respond(interaction, echoing('/forecast/a%0D%0Ab/3')), 'x-city')).toBe('oslo')
  })

  it('escapes values for XML', () => {
    const interaction = interactionOf(like('<f city="oslo"><days>3</days></f>', { '$.f': TYPE }), FORECAST)
    expect(textIn(respond(interaction, echoing('/forecast/%3Cb%3E/5')))).toBe(
      '<f city="&#60;b&#62;"><days>5</days></f>',
    )
  })

  it('declines a value that the charset cannot hold', () => {
    const headers = { 'Content-Type': 'application/json; charset=iso-8859-1' }
    const interaction = interactionOf({ headers, ...like({ city: 'oslo', days: 3 }) }, FORECAST)
    expect(jsonIn(respond(interaction, echoing('/forecast/東京/5')))).toEqual({ city: 'oslo', days: 5 })
  })

  it('never breaks the contract, whatever the request says', () => {
    const response = like(
      { city: 'oslo', code: 'oslo', days: 3 },
      { $: TYPE, '$.code': regex('[a-z]+'), '$.days': rule({ match: 'integer' }) },
    )
    const interaction = interactionOf(response, FORECAST)
    const value = fc.oneof(fc.string({ unit: 'binary' }), fc.double(), fc.integer(), fc.boolean()).map(String)
    fuzz(
      fc.property(value, value, (city, days) => {
        const reply = respond(interaction, echoing(`/forecast/${encodeText(city)}/${encodeText(days)}`))
        const actual = { ...reply, header: (name) => headerIn(reply, name) ?? undefined }
        expect(compareResponse(interaction.response, actual).mismatches).toEqual([])
      }),
    )
  })

  it('wins over a generator and disturbs no other', () => {
    const generators = { body: { '$.*': { type: 'Uuid' } } }
    const interaction = interactionOf({ ...like({ city: 'oslo', id: 'x' }), generators }, FORECAST)
    const { id } = jsonIn(respond(interaction, { seed: 's' }))
    expect(jsonIn(respond(interaction, { seed: 's', ...echoing('/forecast/lima/3') }))).toEqual({ city: 'lima', id })
  })

  it('fills a long array beside one whose rule refuses', () => {
    const items = Array(500).fill({ city: 'oslo', code: 'oslo' })
    const interaction = interactionOf(like(items, { $: TYPE, '$[*].code': regex('.{4}') }), FORECAST)
    expect(jsonIn(respond(interaction, echoing('/forecast/quito/3')))).toEqual(
      Array(500).fill({ city: 'quito', code: 'oslo' }),
    )
  })
})
