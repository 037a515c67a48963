import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { respond } from '../../src/responding/respond.ts'
import { fuzz } from '../support/fuzz.ts'
import { headerIn, interactionOf, replyTo, textIn, typed } from './support.ts'

const base64 = (bytes, contentType) => ({
  content: Buffer.from(bytes).toString('base64'),
  encoded: 'base64',
  contentType,
})

describe('a response without generators', () => {
  it('is the same object each time', () => {
    const interaction = interactionOf({ status: 201, body: { a: 1 } })
    expect(respond(interaction, { seed: '1' })).toBe(respond(interaction, {}))
  })

  it('keeps key order and number literals', () => {
    const json = '{"z":10.50,"7":12345678901234567890,"2":1e3,"__proto__":null}'
    expect(textIn(replyTo({ body: `RAW:${json}` }))).toBe(json)
  })

  it('writes a JSON string as JSON, and JSON held in a string as it is', () => {
    expect(textIn(replyTo(typed('application/json', 'ok')))).toBe('"ok"')
    expect(textIn(replyTo(typed('application/json', '{ "a": 1 }')))).toBe('{ "a": 1 }')
  })

  it('encodes text in the charset that is named', () => {
    expect([...replyTo(typed('text/plain; charset=ISO-8859-1', 'é')).body]).toEqual([0xe9])
    expect(replyTo({ body: '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>' }).body.at(-5)).toBe(0xe9)
  })

  it.each([
    [{ a: 1 }, 'application/json'],
    ['[1]', 'application/json'],
    ['[not json]', 'text/plain; charset=utf-8'],
    ['<a/>', 'application/xml'],
    ['<!DOCTYPE html><p>', 'text/html; charset=utf-8'],
    [base64([1, 2], 'image/png'), 'image/png'],
    ['', null],
  ])('infers the type of %j', (body, type) => {
    expect(headerIn(replyTo({ body }), 'content-type')).toBe(type)
  })

  it('drops framing headers, joins lists and keeps cookies apart', () => {
    const headers = { 'Content-Length': '3', Connection: 'close', Vary: ['A', 'B'], 'Set-Cookie': ['a=1', 'b=2'] }
    expect(replyTo({ headers }).headers).toEqual([
      ['Vary', 'A, B'],
      ['Set-Cookie', 'a=1'],
      ['Set-Cookie', 'b=2'],
    ])
  })

  it.each([204, 205, 304])('has no body with status %i', (status) => {
    expect(replyTo({ status, body: { a: 1 } })).toEqual({ status, headers: [], body: undefined })
  })

  it.each([
    ['gzip', { a: 1 }, null],
    ['br', 'plain', null],
    ['deflate', 'x^ is also a zlib header', null],
    ['gzip', base64(gzipSync('{}'), 'application/json'), 'gzip'],
    ['identity', { a: 1 }, 'identity'],
    ['gzip', undefined, 'gzip'],
  ])('keeps Content-Encoding %s only if it is true (%#)', (coding, body, sent) => {
    expect(headerIn(replyTo({ headers: { 'Content-Encoding': coding }, body }), 'content-encoding')).toBe(sent)
  })

  it('sends a header beyond Latin-1 as UTF-8', () => {
    expect(replyTo({ headers: { A: 'é', B: '€' } }).headers).toEqual([
      ['A', 'é'],
      ['B', '\xe2\x82\xac'],
    ])
  })

  it('makes any header value safe', () => {
    const unit = fc.oneof(
      fc.constantFrom('\r', '\n', '\0', '\x7f', '\ud800'),
      fc.string({ unit: 'binary', maxLength: 1 }),
    )
    fuzz(
      fc.property(fc.string({ unit }), (value) => {
        expect(headerIn(replyTo({ headers: { A: value } }), 'a')).toMatch(/^[\t -~\x80-\xff]*$/)
      }),
    )
  })
})
