// Keeps credentials out of explanations, logs and journals.
import type { Mismatch } from '../contract/comparison.ts'
import { entriesOf, isArray, isObject, type Json, objectOf } from '../contract/json.ts'
import { encodeText } from '../contract/url.ts'

export const MASKED = '***'

const CREDENTIAL =
  /(?:authorization|cookie|passw(?:or)?d|passphrase|secret|(?:api|access|functions|pact|private|subscription)[-_]?key|(?:^|[^a-z]|access|refresh|id|auth|api|admin|session|security|[cx]srf)token)(?:'\]|\[\d+\])*$/i
const SCHEME = /^(?:Bearer|Basic|Digest|Negotiate|NTLM|Token|AWS4-HMAC-SHA256) /i
const ASSIGNMENT = /([\w.%-]{1,64})(=|"\s{0,8}:\s{0,8}")([^&"\s]*)/g
/** A shorter secret is masked only as a whole value, or it would blot out ordinary words. */
const SEARCHED_LENGTH = 6

/** Whether a header, parameter or body field of this name, or at this path, holds a credential. */
export const isCredential = (name: string): boolean => CREDENTIAL.test(name.slice(-80))

export interface Mask {
  /** Masks our own key and token wherever they stand. */
  text(text: string): string
  /** Masks the value of the header, parameter or field called `name`, and credentials nested in it. */
  value(name: string, value: Json): Json
  mismatch(mismatch: Mismatch): Mismatch
}

export function createMask(given: readonly (string | undefined)[]): Mask {
  const secrets = given.flatMap((secret) => (secret ? [secret, encodeText(secret)] : []))
  const searched = secrets.filter((secret) => secret.length >= SEARCHED_LENGTH)

  const text = (input: string): string =>
    secrets.includes(input) ? MASKED : searched.reduce((rest, secret) => rest.replaceAll(secret, MASKED), input)

  function value(name: string, input: Json): Json {
    if (input === null || input === '') return input
    if (isArray(input)) return input.map((item) => value(name, item))
    if (isCredential(name)) return `${(typeof input === 'string' && SCHEME.exec(input)?.[0]) || ''}${MASKED}`
    if (isObject(input)) return objectOf(entriesOf(input).map(([key, item]) => [text(key), value(key, item)]))
    if (typeof input !== 'string') return input
    // Text may be a form, a URL or JSON that did not parse.
    const masked = /[="]/.test(input)
      ? input.replace(ASSIGNMENT, (whole, key: string, sign: string) =>
          isCredential(key) ? key + sign + MASKED : whole,
        )
      : input
    return text(masked)
  }

  return {
    text,
    value,
    mismatch: (one): Mismatch => ({
      ...one,
      path: text(one.path),
      expected: value(one.path, one.expected),
      actual: value(one.path, one.actual),
    }),
  }
}
