// Finds credentials in text by the names under which they travel. Any text may have been cut short.
import { type DeclaredNames, isCredential } from './credential-names.ts'
import { JSON_MEMBER, JSON_PAIR, JSON_REVERSED_PAIR, JSON_TUPLE } from './syntaxes/json.ts'
import { ENCODED_PARAMETER, FORM_FIELD, MULTIPART, PARAMETER, URL_PASSWORD } from './syntaxes/parameters.ts'
import type { Syntax } from './syntaxes/syntax.ts'
import { IN_XML } from './syntaxes/xml.ts'
import { BARE_MEMBER, YAML_BLOCK, YAML_PAIR, YAML_REVERSED_PAIR } from './syntaxes/yaml.ts'

export const MASKED = '***'

/** These cannot be taken for the words of a sentence. */
const IN_MESSAGES = [
  JSON_PAIR,
  JSON_REVERSED_PAIR,
  JSON_TUPLE,
  JSON_MEMBER,
  URL_PASSWORD,
  ENCODED_PARAMETER,
  PARAMETER,
  FORM_FIELD,
]
const IN_DATA = [MULTIPART, ...IN_XML, YAML_PAIR, YAML_REVERSED_PAIR, YAML_BLOCK, ...IN_MESSAGES, BARE_MEMBER]

const MAY_HOLD_A_NAME = /[=:<%[\\]|&lt;/

/** Masks the credentials in text that may be a form, a URL, XML, multipart, YAML, or JSON that did not parse. */
export const withoutCredentials = (text: string, declared?: DeclaredNames): string => maskedIn(IN_DATA, text, declared)

/** Masks the credentials in the URLs and the JSON that a sentence quotes. */
export const messageWithoutCredentials = (text: string, declared?: DeclaredNames): string =>
  maskedIn(IN_MESSAGES, text, declared)

const maskedIn = (syntaxes: readonly Syntax[], text: string, declared: DeclaredNames | undefined): string =>
  MAY_HOLD_A_NAME.test(text) ? syntaxes.reduce((rest, syntax) => masked(rest, syntax, declared), text) : text

function masked(text: string, { lead, value, isOfParameters }: Syntax, declared: DeclaredNames | undefined): string {
  let result = ''
  let done = 0
  lead.lastIndex = 0
  for (let found = lead.exec(text); found; found = lead.exec(text)) {
    const [, name] = found
    const opening = text.slice(lead.lastIndex, lead.lastIndex + 10)
    if (name !== undefined && !isCredential(name, opening) && !(isOfParameters && declared?.has(name))) continue
    const [start, end] = value(text, lead.lastIndex, name ?? '')
    if (start === end) continue
    result += text.slice(done, start) + MASKED
    done = lead.lastIndex = end
  }
  return result + text.slice(done)
}
