// Base64, and the encoding of forms.
import { spend } from '../../base/budget.ts'
import { fromBase64, toBase64, utf8Bytes, utf8Text } from '../../base/bytes.ts'
import type { Value } from '../../syntax/handlebars/value.ts'
import { encodeText, percentDecode } from '../../syntax/http/url.ts'
import { type Family, fail, givenOrKept, option, subjectOf, trimmed, type Use } from './arguments.ts'
import { membersOf, Several } from './values.ts'

function base64(use: Use): Value {
  const text = subjectOf(use)
  spend(text.length)
  if (use.hash.get('decode') === true) return utf8Text(fromBase64(text) ?? fail('its value is not base64'))
  const encoded = toBase64(utf8Bytes(text))
  return use.hash.get('padding') === false ? encoded.replaceAll('=', '') : encoded
}

function formText(use: Use): string {
  if (!/^utf-?8$/i.test(option(use, 'encoding') ?? 'utf-8')) fail('the only encoding is UTF-8')
  const text = subjectOf(use)
  spend(2 * text.length)
  return text
}

const formDecode = (text: string): string => percentDecode(text.replaceAll('+', ' '))

const formEncode = (text: string): string =>
  encodeText(text)
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%20', '+')

/** As in WireMock, names are not decoded, a field without a value is dropped, and a value ends at a second `=`. */
function formData(use: Use): Value {
  const fields = new Map<string, string[]>()
  for (const pair of formText(use).split('&')) {
    spend(20)
    const [name = '', raw] = pair.split('=')
    if (!raw) continue
    const value = use.hash.get('urlDecode') === true ? formDecode(trimmed(raw)) : trimmed(raw)
    if (!fields.get(name)?.push(value)) fields.set(name, [value])
  }
  const form = membersOf(new Map([...fields].map(([name, values]) => [name, new Several(values)])))
  return givenOrKept(use, use.params[1], form)
}

export const ENCODINGS: Family = {
  base64,
  urlEncode: (use) => (use.hash.get('decode') === true ? formDecode : formEncode)(formText(use)),
  formData,
}
