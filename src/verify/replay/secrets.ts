// Keeps the values of `--header` out of what is reported, even when the provider sends them back, and so
// the credentials that a message quotes by name.

import { fromBase64, NO_BYTES, utf8Text } from '../../base/bytes.ts'
import { MASKED, messageWithoutCredentials } from '../../secrets/credentials.ts'
import { encodeText } from '../../syntax/http/url.ts'
import { entriesOf, isArray, isNumber, isObject, type Json, literalOf, objectOf } from '../../syntax/json/value.ts'
import type { Provider } from './provider.ts'

export interface Redactor {
  text(text: string): string
  json(value: Json): Json
}

const HARMLESS = /^(?:accept(?:-\w+)?|content-type|host|user-agent)$/i
/** Differences quote excerpts, so any run of this many characters of a secret is hidden. */
const FRAGMENT = 8
/** A shorter secret is hidden only as a whole value, or it would blot out ordinary words. */
const SHORTEST_SEARCHED = 4

/** As lenient as servers are: the token may be in the URL-safe alphabet, or wrongly padded. */
function passwordIn(token: string): string {
  const standard = token.replaceAll('-', '+').replaceAll('_', '/')
  return utf8Text(fromBase64(standard.replace(/[^A-Za-z\d+/]/g, '')) ?? NO_BYTES).replace(/^[^:]*:/, '')
}

/** The secrets in a header's value: all of it, or what follows its scheme, and a password or the cookies inside. */
function secretsIn(name: string, value: string): string[] {
  const [, scheme, token = value] = /^(Bearer|Basic|Token) +(.+)$/i.exec(value) ?? []
  const password = scheme?.toLowerCase() === 'basic' ? passwordIn(token) : ''
  const cookies = /^cookie$/i.test(name) ? value.split(';').map((cookie) => cookie.replace(/^[^=]*=/, '')) : []
  return [token, password, ...cookies].filter(Boolean)
}

export function redactorOf(headers: Provider['headers']): Redactor {
  const secrets = headers
    .flatMap(([name, value]) => (HARMLESS.test(name) ? [] : secretsIn(name, value)))
    .flatMap((secret) => [secret, encodeText(secret), JSON.stringify(secret).slice(1, -1)])
  const fragments = new Set<string>()
  for (const secret of secrets.filter(({ length }) => length >= SHORTEST_SEARCHED)) {
    for (let at = 0; at <= Math.max(0, secret.length - FRAGMENT); at++) fragments.add(secret.slice(at, at + FRAGMENT))
  }

  function text(input: string): string {
    if (secrets.includes(input)) return MASKED
    let output = ''
    let hiddenUntil = -1
    for (let at = 0; at < input.length; at++) {
      for (let end = at + SHORTEST_SEARCHED; end <= Math.min(at + FRAGMENT, input.length); end++) {
        if (!fragments.has(input.slice(at, end))) continue
        if (at > hiddenUntil) output += MASKED
        hiddenUntil = Math.max(hiddenUntil, end)
      }
      if (at >= hiddenUntil) output += input[at]
    }
    return messageWithoutCredentials(output)
  }

  function json(value: Json): Json {
    if (isArray(value)) return value.map(json)
    if (isObject(value)) return objectOf(entriesOf(value).map(([key, item]) => [text(key), json(item)]))
    if (isNumber(value)) return text(literalOf(value)) === literalOf(value) ? value : MASKED
    return typeof value === 'string' ? text(value) : value
  }

  return { text, json }
}
