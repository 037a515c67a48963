// Keeps credentials out of explanations, logs and journals.
import { utf8Text } from '../base/bytes.ts'
import { memo } from '../base/memo.ts'
import type { Mismatch } from '../contract/comparison.ts'
import { percentDecode } from '../syntax/http/url.ts'
import { entriesOf, isArray, isNumber, isObject, type Json, literalOf, objectOf } from '../syntax/json/value.ts'
import { DeclaredNames, isCredential, isWithinCredential } from './credential-names.ts'
import { MASKED, messageWithoutCredentials, withoutCredentials } from './credentials.ts'

const SCHEME = /^(?:Bearer|Basic|Digest|Negotiate|NTLM|Token|AWS4-HMAC-SHA256) /i
/** Proxies and browsers repeat the URL in headers, spelt as the caller spelt it. */
const KEY_IN_URL = /(\/__key\/|\bcode=)([^/&?#\s"]+)/g
/** A shorter secret is masked only as a whole value, or it would blot out ordinary words. */
const SEARCHED_LENGTH = 6
const IN_A_VALUE = /\bvalues?\b/i

/** How much of a body is searched for credentials. */
export const EXAMINED_BYTES: number = 256 * 1024

export interface Mask {
  /** Masks our own key and token wherever they stand, and the credentials in a path or in what a message quotes. */
  text(text: string): string
  /** Masks the value of the header, parameter or field called `name`, and credentials nested in it. */
  value(name: string, value: Json): Json
  /** `body` is the one that differs. It may show a value to be a credential where the mismatch alone does not. */
  mismatch(mismatch: Mismatch, body?: Uint8Array): Mismatch
  /** From now on, headers, parameters and cookies of these names are credentials too. */
  declare(names: readonly string[]): void
}

export function createMask(given: readonly (string | undefined)[]): Mask {
  const secrets = given.flatMap((secret) => secret || [])
  const declared = new DeclaredNames()
  const searched = secrets
    .filter((secret) => secret.length >= SEARCHED_LENGTH)
    .map((secret) => ({ secret, spellings: spellingsOf(secret) }))

  function withoutOwnSecrets(input: string): string {
    if (!secrets.length) return input
    if (secrets.includes(input)) return MASKED
    let rest = input
    for (const { secret, spellings } of searched) rest = withoutCutEnds(rest.replace(spellings, MASKED), secret)
    return rest.replace(KEY_IN_URL, (whole, lead: string, key: string) =>
      secrets.includes(percentDecode(key)) ? lead + MASKED : whole,
    )
  }

  const text = (input: string): string => messageWithoutCredentials(withoutOwnSecrets(input), declared)

  function hidden(input: Json): Json {
    if (input === null || input === '') return input
    if (isArray(input)) return input.map(hidden)
    return `${(typeof input === 'string' && SCHEME.exec(input)?.[0]) || ''}${MASKED}`
  }

  function value(name: string, input: Json): Json {
    if (isCredential(name, scalarText(input))) return hidden(input)
    if (isArray(input)) return input.map(listItem)
    if (isObject(input)) return members(entriesOf(input))
    return typeof input === 'string' ? withoutCredentials(withoutOwnSecrets(input), declared) : input
  }

  /** In `[["Authorization", "…"]]`, the first of a pair names the second. */
  function listItem(item: Json): Json {
    const [name, second = null] = isArray(item) && item.length === 2 ? item : []
    return typeof name === 'string' && isCredential(name) ? [value('', name), hidden(second)] : value('', item)
  }

  /** In `{"name": "password", "value": "…"}`, one member names another. */
  function members(entries: readonly [string, Json][]): Json {
    const isNamed = entries.some(
      ([key, item]) => /^(?:name|key)$/i.test(key) && typeof item === 'string' && isCredential(item),
    )
    return objectOf(
      entries.map(([key, item]) => [text(key), isNamed && /^values?$/i.test(key) ? hidden(item) : value(key, item)]),
    )
  }

  const textsOf = memo((body: Uint8Array) => {
    const plain = utf8Text(body.subarray(0, EXAMINED_BYTES))
    return { plain, masked: value('', plain) as string }
  })

  /** A credential's name may lie outside an excerpt, or beside the value that differs. */
  function isMaskedIn(body: Uint8Array, { path, actual }: Mismatch): boolean {
    const sent = withoutEllipses(actual)
    if (!sent) return false
    const { plain, masked } = textsOf(body)
    if (masked === plain) return false
    const shown = withoutEllipses(value('', actual))
    return !masked.includes(shown) && (IN_A_VALUE.test(path) || plain.includes(sent))
  }

  function mismatch(one: Mismatch, body?: Uint8Array): Mismatch {
    const isSecret = one.part === 'body' ? body && isMaskedIn(body, one) : declared.has(one.path)
    const mask = (side: Json): Json =>
      isSecret || isWithinCredential(one.path, scalarText(side)) ? hidden(side) : value('', side)
    return { ...one, path: text(one.path), expected: mask(one.expected), actual: mask(one.actual) }
  }

  return {
    text,
    value: (name, input): Json => (declared.has(name) ? hidden(input) : value(name, input)),
    mismatch,
    declare: (names): void => declared.add(names),
  }
}

/** A string or a number as text, also as the only value of a parameter. Anything else is empty. */
function scalarText(input: Json): string {
  const only = isArray(input) && input.length === 1 && typeof input[0] === 'string' ? input[0] : input
  if (isNumber(only)) return literalOf(only)
  return typeof only === 'string' ? only : ''
}

const withoutEllipses = (excerpt: Json): string => scalarText(excerpt).replace(/^…|…$/g, '')

/** Each sign may be percent-encoded or escaped as in JSON, and a plus may have been decoded to a space. */
function spellingsOf(secret: string): RegExp {
  const source = secret.replace(/[^A-Za-z0-9]/g, (sign) => {
    const hex = sign.charCodeAt(0).toString(16)
    return `(?:(?:%|\\\\u00)(?:${hex}|${hex.toUpperCase()})|\\\\?\\x${hex}${sign === '+' ? '| ' : ''})`
  })
  return new RegExp(source, 'g')
}

/** An excerpt may begin or end, at its ellipsis, in the middle of a secret. */
function withoutCutEnds(text: string, secret: string): string {
  if (!text.includes('…')) return text
  let rest = text
  for (let length = secret.length - 1; length >= SEARCHED_LENGTH; length--) {
    rest = rest
      .replaceAll(`${secret.slice(0, length)}…`, `${MASKED}…`)
      .replaceAll(`…${secret.slice(-length)}`, `…${MASKED}`)
  }
  return rest
}
