// The Pact specification's own cases, each read as a pact and compared by the engine.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { utf8Bytes, utf8Text } from '../../src/base/bytes.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { compareMessage } from '../../src/matching/message.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { compareResponse } from '../../src/matching/response.ts'
import { encodePath, formatQuery } from '../../src/syntax/http/url.ts'
import { parseJson } from '../../src/syntax/json/parse.ts'
import { stringifyJson, textOf } from '../../src/syntax/json/value.ts'
import { arrived } from '../matching/support.ts'

const ROOT = join(process.env.SHARED_DIR, 'data/spec')
const VERSIONS = { v1: '1.0.0', 'v1.1': '1.1.0', v2: '2.0.0', v3: '3.0.0', v4: '4.0' }

/** Cases whose verdict we reverse, with the reason. */
const EXCEPTIONS = [
  [
    /request\/path\/empty path found when forward slash|request\/path\/forward slash found when empty path/,
    'HTTP has no empty path',
  ],
  [
    /^v1\/request\/query\/(different param order|trailing amperand)/,
    'version 1.1 withdrew the rules on raw query text',
  ],
]

const pactOf = (version, content) =>
  readPact(
    'case.json',
    stringifyJson({
      consumer: { name: 'c' },
      provider: { name: 'p' },
      ...content,
      metadata: { pactSpecification: { version: VERSIONS[version] } },
    }),
  )

function bodyOf(version, body) {
  const wrapped = version === 'v4' && body?.content !== undefined
  const content = wrapped ? body.content : body
  return { body: content === undefined || content === null ? '' : textOf(content), type: wrapped && body.contentType }
}

function httpOf(version, { method = 'POST', path = '/', query = '', status, headers = {}, body }) {
  const sent = bodyOf(version, body)
  const queryText =
    typeof query === 'string' ? query : formatQuery(Object.entries(query).map(([name, one]) => [name, [one].flat()]))
  const given = Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')])
  return arrived({
    method: method.toUpperCase(),
    url: `${encodePath(path)}?${queryText}`,
    status,
    headers: { ...(sent.type && { 'content-type': sent.type }), ...Object.fromEntries(given) },
    body: sent.body,
  })
}

const COMPARE = {
  request(version, expected, actual) {
    const interactions = [{ description: 'd', request: { method: 'POST', path: '/', ...expected }, response: {} }]
    return compareRequest(pactOf(version, { interactions }).interactions[0].request, httpOf(version, actual))
  },
  response(version, response, actual) {
    const interactions = [{ description: 'd', request: { method: 'GET', path: '/' }, response }]
    return compareResponse(pactOf(version, { interactions }).interactions[0].response, httpOf(version, actual))
  },
  message(version, expected, actual) {
    const message = { description: 'd', ...expected }
    const content =
      version === 'v4' ? { interactions: [{ type: 'Asynchronous/Messages', ...message }] } : { messages: [message] }
    const { body, type } = bodyOf(version, actual.contents)
    return compareMessage(pactOf(version, content).messages[0].contents[0], {
      body: utf8Bytes(body),
      contentType: type || undefined,
      metadata: actual.metadata ?? actual.metaData ?? {},
    })
  },
}

const names = readdirSync(ROOT, { recursive: true })
  .filter((name) => name.endsWith('.json'))
  .sort()

describe.each(Object.keys(COMPARE))('%s cases', (kind) => {
  test.each(names.filter((name) => name.split('/')[1] === kind))('%s', (name) => {
    const { match, expected, actual } = parseJson(utf8Text(readFileSync(join(ROOT, name))))
    const { mismatches } = COMPARE[kind](name.split('/')[0], expected, actual)
    const reversed = EXCEPTIONS.some(([pattern]) => pattern.test(name))
    expect(mismatches.length === 0, JSON.stringify(mismatches)).toBe(reversed ? !match : match)
  })
})
