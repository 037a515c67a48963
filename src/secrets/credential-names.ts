// Tells the name of a credential by its words. The patterns read names in lower case with hyphens, such as `x-auth-key`.
import { percentDecode } from '../syntax/http/url.ts'

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`

const START = '(?:^|-)'
const END = '(?:-|$)'

/** These mean a credential also at the end of a longer word, as in `usertoken`. */
const CREDENTIAL = oneOf(`
  pass-?(?:word|wd|phrase|code)s? secrets? token credentials? authori[sz]ation cookies? jwts? [cx]srf
  sess(?:ion)?-?ids? connection-?strings? client-?assertion code-?verifier saml-?(?:response|assertion)`)

/** What may be run together with one of those, as in `passwordconfirmation`. Not so `tokenizer` or `secretary`. */
const RUN_ON = oneOf('confirm confirmation repeat again new old hash value string data key code id header')

/** After one of those, these name a fact about the credential, as in `token_type`. */
const FACT = oneOf(`
  type count length limit name policy strength required enabled expiry expires expiration ttl lifetime changed
  updated status endpoint consent`)

/** Most keys are no secret, and `tokens` is often a number. After one of these, they are credentials. */
const PURPOSE = oneOf(`
  api access auth authentication refresh functions pact private secret subscription session account master admin
  client consumer app application license licence signing encryption shared security service ssh hmac`)

/** Too short or too common to count inside a word, or anywhere but at the end of a name. */
const LAST_WORD = oneOf(`
  auth authentication bearer pin t?otps? cv[vc] sig signatures? (?:auth|otp|mfa|pin|recovery|backup)-?codes? pin-?number
  (?:user|db|admin|new|old|confirm|smtp|proxy)-?pass`)

const CREDENTIAL_NAME = new RegExp(
  [
    `(?<!allow-)${CREDENTIAL}${RUN_ON}?(?!-${FACT}${END})${END}`,
    `${PURPOSE}-?(?:keys?|tokens)(?!-${FACT}${END})${END}`,
    `pwds?${END}`,
    `${START}${LAST_WORD}$`,
    '^pass$',
  ].join('|'),
)

/** Other `tokens` are credentials too, unless the name or the value shows that they are counted. */
const TOKENS = new RegExp(`(?<!${oneOf('max min num of total prompt completion input output')}-?)tokens$`)
const COUNT = /^\d{1,9}(?![\w.-])/

/** A name may be escaped as in JSON or XML, or as in a URL, which may lie within other URLs. */
function unescaped(name: string): string {
  if (!/[%\\&]/.test(name)) return name
  return percentDecode(name.replace(/%(?:25){1,2}(?=[\dA-F]{2})|\\{1,8}u00/gi, '%')).replace(
    /&#(x[\dA-F]{1,4}|\d{1,5});/gi,
    (_, code: string) => String.fromCharCode(Number(`0${code}`)),
  )
}

function wordsOf(name: string): string {
  const parted = unescaped(name)
    .replace(/%[\dA-F]{2}/gi, '-')
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, '-')
  return (parted.toLowerCase().match(/[a-z]+/g) ?? []).join('-')
}

/** Whether a header, parameter or body field of this name holds a credential. */
export function isCredential(name: string, value = ''): boolean {
  if (name === '') return false
  const words = wordsOf(name)
  return CREDENTIAL_NAME.test(words) || (TOKENS.test(words) && !COUNT.test(value))
}

/** The headers, parameters and cookies that documents declare to be credentials, whatever their words. */
export class DeclaredNames {
  private readonly names = new Set<string>()

  add(names: readonly string[]): void {
    for (const name of names) this.names.add(name.toLowerCase())
  }

  has(name: string): boolean {
    return this.names.size > 0 && this.names.has(unescaped(name).toLowerCase())
  }
}

/** Whether a body path leads to a credential or into one. */
export const isWithinCredential = (path: string, value: string): boolean =>
  isCredential(path, value) ||
  path.split(/[.[/]/).some((name, at, all) => isCredential(name, at === all.length - 1 ? value : ''))
