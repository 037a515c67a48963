// Finds credentials by the names under which they travel.
export const MASKED = '***'

const CREDENTIAL =
  /(?:authorization|cookie|passw(?:or)?d|passphrase|secret|jwt(?:-assertion)?|x-amz-(?:credential|signature)|(?:api|access|functions|pact|private|secret|subscription)[-_]?key|(?:^|[^a-z]|access|refresh|id|auth|api|admin|bearer|session|security|[cx]srf)token)(?:'?\]|%5D|\[\d*\])*$/i

/** Whether a header, parameter or body field of this name, or at this path, holds a credential. */
export const isCredential = (name: string): boolean => CREDENTIAL.test(name.slice(-80))

/** Whether a body path leads to a credential or into one. */
export const isWithinCredential = (path: string): boolean => path.split(/[.[]/).some(isCredential)

interface Syntax {
  /** Ends where the value starts, and captures its name. */
  readonly name: RegExp
  /** Captures a quote that opens the value, and one that closes it. A value may have been cut short. */
  readonly value: RegExp
}

const SYNTAXES: readonly Syntax[] = [
  // Multipart
  { name: /\bname="([^"\r\n]{1,80})"(?:[^\r\n]{0,300}\r?\n){1,5}?\r?\n/g, value: /.*?(?=\r?\n--|$)/sy },
  // JSON. The end of an object or an array cannot be found by a regex, so all that follows its start goes.
  {
    name: /"([^"\\]{1,80})"\s{0,8}:\s{0,8}(?!\s|null|""|"(?:\w+ )?\*\*\*")/g,
    value: /(")(?:[^"\\]|\\.?)*("?)|[[{].*|[\w.+-]*/sy,
  },
  // XML
  { name: /<([\w:.-]{1,80})(?:\s[^<>]{0,300})?(?<!\/)>/g, value: /\s*<!\[CDATA\[.*?(?:\]\]>|$)|[^<]*/sy },
  // Forms, URLs and attributes
  { name: /=(?<=([\w.%[\]-]{1,80})=)/g, value: /(")[^"]*("?)|[^&"\s]*/y },
]

/** Masks the credentials in text that may be a form, a URL, XML, multipart, or JSON that did not parse. */
export const withoutCredentials = (text: string): string => (/[="<]/.test(text) ? SYNTAXES.reduce(masked, text) : text)

function masked(text: string, { name, value }: Syntax): string {
  let result = ''
  let done = 0
  name.lastIndex = 0
  for (let found = name.exec(text); found; found = name.exec(text)) {
    if (!isCredential(found[1] as string)) continue
    value.lastIndex = name.lastIndex
    const [whole = '', open = '', close = ''] = value.exec(text) ?? []
    if (!whole) continue
    result += text.slice(done, name.lastIndex) + open + MASKED + close
    done = name.lastIndex += whole.length
  }
  return result + text.slice(done)
}
