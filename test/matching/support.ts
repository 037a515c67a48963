import { latin1Bytes, utf8Bytes } from '../../src/base/bytes.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { canonicalPath, parseQuery } from '../../src/syntax/http/url.ts'

export const JSON_TYPE = { 'Content-Type': 'application/json' }
export const TYPE = { match: 'type' }
export const regex = (pattern) => ({ match: 'regex', regex: pattern })
export const all = (...matchers) => ({ matchers })
export const either = (...matchers) => ({ matchers, combine: 'OR' })

/** Stands for a number literal that JavaScript could not hold. */
export const literal = (text) => `\u0001${text}`
export const jsonText = (value) => JSON.stringify(value).replace(/"\\u0001([^"]*)"/g, '$1')

export const contractOf = (content) =>
  readPact('test.json', jsonText({ consumer: { name: 'c' }, provider: { name: 'p' }, ...content }))

export function interactionOf(request, response = {}) {
  const contract = contractOf({
    interactions: [{ description: 'd', request: { method: 'POST', path: '/', ...request }, response }],
  })
  if (!contract.interactions[0]) throw new Error(JSON.stringify(contract.problems))
  return contract.interactions[0]
}

/** What arrives for a request or response. `body` is text or bytes, and `json` a value. */
export function arrived({ method = 'POST', url = '/', status = 200, headers = {}, body = '', ...rest } = {}) {
  const [rawPath, rawQuery = ''] = url.split(/\?(.*)/s)
  const isJson = 'json' in rest
  const lines = new Map(
    Object.entries({ ...(isJson && JSON_TYPE), ...headers }).map(([name, value]) => [name.toLowerCase(), value]),
  )
  const content = isJson ? jsonText(rest.json) : body
  return {
    method,
    status,
    path: canonicalPath(rawPath),
    rawPath,
    rawQuery,
    query: parseQuery(rawQuery),
    header: (name) => lines.get(name),
    body: typeof content === 'string' ? utf8Bytes(content) : content,
  }
}

export const compare = (request, sent) => compareRequest(interactionOf(request).request, arrived(sent))
export const matches = (request, sent) => compare(request, sent).mismatches.length === 0

/** A mismatch as a line such as `body $.id is missing`. */
export const lines = ({ mismatches }) =>
  mismatches.map(({ part, path, reason }) => [part, path, reason].filter(Boolean).join(' '))

export const jsonRequest = (body, rules = {}) => ({ headers: JSON_TYPE, body, matchingRules: { body: rules } })

export const PNG = latin1Bytes('\x89PNG\r\n\x1a\n\0\0\0\rIHDR')
export const JPEG = latin1Bytes('\xff\xd8\xff\xe0\0\x10JFIF\0')
