import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { HttpRequest } from '@azure/functions'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { register } from '../../src/adapters/azure/index.ts'
import { azureResponse } from '../../src/adapters/azure/response.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { fuzz } from '../support/fuzz.ts'

const { serialize } = createRequire(createRequire(import.meta.url).resolve('@azure/functions'))('cookie')

/** The lines that the library sends with HTTP streams on; test/cloud runs the library itself. */
function linesSent({ cookies, headers }) {
  if (cookies.length > 0) return cookies.map(({ name, value, ...attributes }) => serialize(name, value, attributes))
  return [new Map(headers.entries()).get('set-cookie') ?? []].flat()
}

test('any cookies are sent letter for letter', () => {
  const attributes = fc.subarray(
    [
      'Max-Age=0',
      'Max-Age=007',
      'Domain=a.test',
      'Path=/a',
      'Expires=Wed, 01 Jan 2031 00:00:00 GMT',
      'Expires=Invalid Date',
      'Expires=1 Jan 2031',
      'HttpOnly',
      'Secure',
      'SameSite=Lax',
      'samesite=none',
    ],
    { maxLength: 2 },
  )
  const cookie = fc
    .tuple(fc.stringMatching(/^[!-~]{1,2}=[!-~]{0,2}$/), attributes)
    .map((parts) => parts.flat().join('; '))
  const survive = async (lines) => {
    const response = new Response(null, { headers: lines.map((line) => ['set-cookie', line]) })
    expect(linesSent(await azureResponse(response))).toEqual(lines)
  }
  return fuzz(fc.asyncProperty(fc.array(cookie, { maxLength: 3 }), survive), 1000)
})

test('a GET whose body cannot be had is refused, not matched without it', async () => {
  const handler = register({ store: memoryStore(), loglevel: 'none' })
  const headers = { 'content-length': '2' }
  const response = await handler(new HttpRequest({ method: 'GET', url: 'https://mock.test/a', headers }))
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining('discards the body')])
})

test('host.json leaves no prefix before the route', () => {
  expect(JSON.parse(readFileSync('host.json', 'utf8')).extensions.http.routePrefix).toBe('')
})
