// Text that looks like a template and is sent as it is.
import { utf8Text } from '../../base/bytes.ts'
import { cut } from '../../base/words.ts'
import type { Content, Field } from '../../contract/interaction.ts'
import { stringifyJson } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'

/** Handlebars' `{{name …}}`, and the `${name…}` of Groovy and of build tools. */
const TEMPLATE = /\{\{[{~#^>&@\s]{0,20}[\p{L}_$(].{0,500}?\}\}+|\$\{[\p{L}_][^{}\n]{0,200}\}/su

export function warnIfTemplate(text: string, place: Place, why: string): void {
  const [found] = TEMPLATE.exec(text) ?? []
  if (!found) return
  const cause = found.startsWith('$') ? 'only {{…}} is ever filled' : why
  place.warn('unfilled-template', `${cut(found)} looks like a template, but is sent unfilled: ${cause}`)
}

export function warnOfHeaderTemplates(headers: readonly Field[], place: Place, why: string): void {
  for (const { name, value } of headers) warnIfTemplate(value.join(', '), place.at('headers').at(name), why)
}

/** Enough of a body's text to find ASCII in it, whatever its encoding; empty for binary data. */
export function roughText(content: Content | undefined): string {
  if (content?.kind === 'text') return content.text
  if (content?.kind === 'json') return stringifyJson(content.json)
  if (content?.kind !== 'bytes') return ''
  const { bytes } = content
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff)
  if (isUtf16) return utf8Text(bytes.filter((byte) => byte !== 0))
  return bytes.includes(0) ? '' : utf8Text(bytes)
}
