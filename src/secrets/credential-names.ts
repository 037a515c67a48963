// Tells the name of a credential by its words. The patterns read names in lower case with hyphens, such as `x-auth-key`.
const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`

const START = '(?:^|-)'
const END = '(?:-|$)'

/** These mean a credential also at the end of a longer word, as in `usertoken`. */
const CREDENTIAL = oneOf(`
  pass-?(?:word|wd|phrase|code)s? secrets? token credentials? authori[sz]ation cookies? jwt [cx]srf
  sess(?:ion)?-?id connection-?string client-?assertion code-?verifier saml-?(?:response|assertion)`)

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
  auth authentication bearer pin t?otp cv[vc] sig signature (?:auth|otp|mfa|pin|recovery)-?code pin-?number
  (?:user|db|admin|new|old|confirm|smtp|proxy)-?pass`)

const CREDENTIAL_NAME = new RegExp(
  [
    `(?<!allow-)${CREDENTIAL}${RUN_ON}?(?!-${FACT}${END})${END}`,
    `${PURPOSE}-?(?:keys?|tokens)(?!-${FACT}${END})${END}`,
    `pwd${END}`,
    `${START}${LAST_WORD}$`,
    '^pass$',
  ].join('|'),
)

function wordsOf(name: string): string {
  const parted = name.replace(/%[\dA-F]{2}/gi, '-').replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, '-')
  return (parted.toLowerCase().match(/[a-z]+/g) ?? []).join('-')
}

/** Whether a header, parameter or body field of this name holds a credential. */
export const isCredential = (name: string): boolean => name !== '' && CREDENTIAL_NAME.test(wordsOf(name))

/** Whether a body path leads to a credential or into one. */
export const isWithinCredential = (path: string): boolean =>
  isCredential(path) || path.split(/[.[/]/).some(isCredential)
