import { utf8Text } from '../../src/base/bytes.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { respond } from '../../src/responding/respond.ts'

/** Reads a pact; a string "RAW:…" anywhere in it stands for that JSON text. */
export function contractOf(parts) {
  const pact = { consumer: { name: 'web' }, provider: { name: 'api' }, ...parts }
  return readPact(
    'web-api.json',
    JSON.stringify(pact).replace(/"RAW:((?:[^"\\]|\\.)*)"/g, (_, raw) => JSON.parse(`"${raw}"`)),
  )
}

export function interactionOf(response, request = {}, more = {}) {
  const { interactions, problems } = contractOf({
    interactions: [{ description: 'one', request: { method: 'GET', path: '/', ...request }, response, ...more }],
  })
  if (!interactions[0]) throw new Error(JSON.stringify(problems))
  return interactions[0]
}

export const replyTo = (response, context = {}, more = {}) => respond(interactionOf(response, {}, more), context)
export const textIn = ({ body }) => utf8Text(body)
export const jsonIn = (reply) => JSON.parse(textIn(reply))
export const headerIn = ({ headers }, name) => new Headers(headers).get(name)
export const typed = (contentType, body) => ({ headers: { 'Content-Type': contentType }, body })
