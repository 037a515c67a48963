// Finds credentials in text by the names under which they travel. Any text may have been cut short.
import { isCredential } from './credential-names.ts'

export const MASKED = '***'

/** The start and the end of a value, without its quotes. */
type Span = readonly [start: number, end: number]

interface Syntax {
  /** Ends where a value starts. It captures the value's name, unless every such value is a credential. */
  readonly lead: RegExp
  value(text: string, start: number, name: string): Span
}

/** A value that is whatever a sticky pattern matches. */
const matching =
  (pattern: RegExp) =>
  (text: string, start: number): Span => {
    pattern.lastIndex = start
    return [start, pattern.test(text) ? pattern.lastIndex : start]
  }

/** JSON within a JSON string has backslashes before its quotes. */
const openingQuote = matching(/\\{0,7}["']/y)

/** A value in quotes, or else one that `bare` matches. */
const quotedOr =
  (bare: RegExp, { escapes }: { escapes: boolean }) =>
  (text: string, start: number): Span => {
    const [, inside] = openingQuote(text, start)
    if (inside === start) return matching(bare)(text, start)
    const quote = text.slice(start, inside)
    let end = text.indexOf(quote, inside)
    while (escapes && end >= 0 && isEscaped(text, end, quote)) end = text.indexOf(quote, end + quote.length)
    return [inside, end < 0 ? text.length : end]
  }

/** Each level of quoting doubles the backslashes, so one backslash of the value is as long as its quote. */
function isEscaped(text: string, at: number, quote: string): boolean {
  let backslashes = 0
  while (text[at - backslashes - 1] === '\\') backslashes++
  return backslashes % (2 * quote.length) !== 0
}

/** All up to the element's end tag, which may be escaped as XML or as JSON. */
function elementContent(text: string, start: number, name: string): Span {
  const endTag = /(?:<|&lt;)\\?\/(?:[\w.-]{1,80}:)?([\w.-]{1,80})/g
  endTag.lastIndex = start
  let found = endTag.exec(text)
  while (found && found[1] !== name) found = endTag.exec(text)
  return [start, found?.index ?? text.length]
}

const MULTIPART: Syntax = {
  lead: /\bname="?([^"\r\n;]{1,200})(?:[";][^\r\n]{0,300})?\r?\n(?:[^\r\n]{1,300}\r?\n){0,5}\r?\n/gi,
  value: matching(/.*?(?=\r?\n--(?!---(?:BEGIN|END) )|$)/sy),
}

/** The end of an object or an array is not looked for, so all that follows its start goes. */
const jsonValue = quotedOr(/[[{].*|[\w.+-]*/sy, { escapes: true })

/** A miss such as `"a caller without a token": path does not match` only looks like a member. */
const JSON_MEMBER: Syntax = {
  lead: /["']([^"'\\]{1,200})\\{0,7}["']\s*:\s*(?!\s|null|\[?"(?:[\w-]+ )?\*\*\*"|(?<=: )(?:method|path|query|header|body|metadata|scenario) )/g,
  value: jsonValue,
}

/** As in `{"name": "password", "value": "…"}`. */
const JSON_PAIR: Syntax = {
  lead: /"(?:name|key)\\{0,7}"\s*:\s*\\{0,7}"([^"\\]{1,200})\\{0,7}"\s*,\s*\\{0,7}"values?\\{0,7}"\s*:\s*(?!\s|null)/gi,
  value: jsonValue,
}

/** As in `[["Authorization", "…"]]`. */
const JSON_TUPLE: Syntax = {
  lead: /(?:\[|\]\s*,)\s*\[\s*\\{0,7}"([^"\\]{1,200})\\{0,7}"\s*,\s*(?!\s|null|\[?"(?:[\w-]+ )?\*\*\*")/g,
  value: jsonValue,
}

/** A YAML value that goes on below its key: in lines that are indented further, or in a list. */
const YAML_BLOCK: Syntax = {
  lead: /(?<![^\n]) *(?:- +)*["']?([\w.-]{1,200})["']?:(?: |(?=\r?\n))/g,
  value(text: string, start: number): Span {
    const indent = text.slice(text.lastIndexOf('\n', start - 1) + 1, start).search(/[^ -]/)
    const nextLine = String.raw`(?:\n *\r?(?=\n))*\n {${indent}}(?:[ \t#]|-(?=\s))[^\n]*`
    return matching(new RegExp(`[^\\n]*(?:${nextLine})+`, 'y'))(text, start)
  },
}

/** YAML, header lines and GraphQL's arguments, but not its `$variables`. */
const BARE_MEMBER: Syntax = {
  lead: /(?<![\w.$-])([\w.-]{1,200}):(?:[ \t]+(?![\s$])|(?=\\{0,7}["']))/g,
  value: quotedOr(/[^\r\n]*/y, { escapes: true }),
}

const XML_ELEMENT: Syntax = {
  lead: /(?:<|&lt;)(?:[\w.-]{1,80}:)?([\w.-]{1,80})(?:\s(?:(?!&[lg]t;)[^<>])*)?(?<!\/)(?:>|&gt;)/g,
  value: elementContent,
}

const attributeValue = quotedOr(/[^\s>]*/y, { escapes: false })

/** As in `<password value="…"/>`. */
const XML_VALUE_ATTRIBUTE: Syntax = { lead: /<([\w:.-]{1,80})\s(?:[^<>]{0,300}?\s)?value=/gi, value: attributeValue }

/** As in `<property name="password" value="…"/>`. */
const XML_ATTRIBUTE_PAIR: Syntax = {
  lead: /\s(?:name|key)=["']([\w:.-]{1,80})["']\s(?:[^<>]{0,300}?\s)?value=/gi,
  value: attributeValue,
}

/** As in `<entry key="password">…</entry>`. */
const XML_PAIR: Syntax = {
  lead: /\s(?:name|key)=["']([\w:.-]{1,80})["'][^<>]{0,300}(?<!\/)>/gi,
  value: matching(/\s*<!\[CDATA\[.*?(?:\]\]>|$)|[^<]*/sy),
}

/** As in `<name>password</name><value>…</value>`. */
const XML_ELEMENT_PAIR: Syntax = {
  lead: /[<:](?:name|key)>([^<>]{1,200})<\\?\/[\w:.-]{1,80}>\s*<(?:[\w.-]{1,80}:)?value(?:\s[^<>]{0,300})?(?<!\/)>/gi,
  value: matching(/.*?(?=<\\?\/(?:[\w.-]{1,80}:)?value>|$)/isy),
}

/** Forms, queries, matrix parameters, cookies and attributes. Some JSON libraries escape the equals sign. */
const PARAMETER: Syntax = {
  lead: /(?:=|\\u003d)(?<=([\w.%+[\]-]{1,200}) ?(?:=|\\u003d))(?:(?<= =) )?/g,
  value: quotedOr(/(?:(?:Bearer|Basic) )?(?:[^&"\s;]|;(?! ?[\w.-]{1,80}=))*/y, { escapes: false }),
}

/** An excerpt, which starts with an ellipsis, may be of a form. */
const MAY_BE_FORM = /^\u2026|^\s{0,9}[^\s=&"'<{]{0,500}[=&]/

/** Quotes and semicolons do not end a field. In a form only `&` does; a URL amid other text also ends at `"` or a space. */
const FORM_FIELD: Syntax = {
  lead: /(?:^\s*|[?&])([\w.%+[\]$:-]{1,200})=/g,
  value: (text, start) => matching(MAY_BE_FORM.test(text) ? /[^&]*/y : /[^&"\s]*/y)(text, start),
}

/** A parameter of a URL that is itself the value of a parameter. */
const ENCODED_PARAMETER: Syntax = {
  lead: /%(?:25){0,2}3D(?<=(?<!%(?:25){0,2}[\dA-F]?)((?:[\w.-]|%(?:25){0,2}5[BD]){1,80})%(?:25){0,2}3D)/gi,
  value: matching(/.*?(?=%(?:25){0,2}26|[&"\s]|$)/y),
}

const URL_PASSWORD: Syntax = { lead: /:\/\/[^\s/:@"]*:/g, value: matching(/[^\s/"?#]*(?=@)/y) }

/** These cannot be taken for the words of a sentence. */
const IN_MESSAGES = [JSON_PAIR, JSON_TUPLE, JSON_MEMBER, URL_PASSWORD, ENCODED_PARAMETER, PARAMETER, FORM_FIELD]
const IN_XML = [XML_ELEMENT, XML_ELEMENT_PAIR, XML_PAIR, XML_ATTRIBUTE_PAIR, XML_VALUE_ATTRIBUTE]
const IN_DATA = [MULTIPART, ...IN_XML, YAML_BLOCK, ...IN_MESSAGES, BARE_MEMBER]

const MAY_HOLD_A_NAME = /[=:<%[\\]|&lt;/

/** Masks the credentials in text that may be a form, a URL, XML, multipart, YAML, or JSON that did not parse. */
export const withoutCredentials = (text: string): string =>
  MAY_HOLD_A_NAME.test(text) ? IN_DATA.reduce(masked, text) : text

/** Masks the credentials in the URLs and the JSON that a sentence quotes. */
export const messageWithoutCredentials = (text: string): string =>
  MAY_HOLD_A_NAME.test(text) ? IN_MESSAGES.reduce(masked, text) : text

function masked(text: string, { lead, value }: Syntax): string {
  let result = ''
  let done = 0
  lead.lastIndex = 0
  for (let found = lead.exec(text); found; found = lead.exec(text)) {
    const [, name] = found
    if (name !== undefined && !isCredential(name)) continue
    const [start, end] = value(text, lead.lastIndex, name ?? '')
    if (start === end) continue
    result += text.slice(done, start) + MASKED
    done = lead.lastIndex = end
  }
  return result + text.slice(done)
}
