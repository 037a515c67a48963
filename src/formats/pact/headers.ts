import { type Body, type Field, type HttpResponse, NONE } from '../../contract/interaction.ts'
import { TOKEN } from '../../syntax/http/header-text.ts'
import { setCookieLines, withWholeCookies, withWholeDates } from '../../syntax/http/header-values.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { type Annotations, fieldsOf } from './part.ts'
import { shared } from './share.ts'

export const valuesOf = (value: Json): string[] => (isArray(value) ? value : [value]).map((one) => textOf(one ?? ''))

export function readHeaders(part: JsonObject, annotations: Annotations, place: Place): readonly Field[] {
  const raw = part.headers ?? {}
  if (!isObject(raw) && !(isArray(raw) && !raw.length)) return place.at('headers').fail('must be an object')
  const examples = new Map<string, readonly [name: string, values: string[]]>()
  for (const [written, value] of isObject(raw) ? entriesOf(raw) : NONE) {
    const name = written.trim()
    if (!TOKEN.test(name)) place.at('headers').fail(`${JSON.stringify(written)} is not a valid header name`)
    // A name that is written twice, in two cases, travels as one header with the values of both.
    const [first = name, earlier = []] = examples.get(name.toLowerCase()) ?? []
    const values = valuesOf(value)
    examples.set(name.toLowerCase(), [first, `${earlier}` === `${values}` ? values : [...earlier, ...values]])
  }
  return shared(fieldsOf([...examples.values()], annotations, 'header').map(withRealValues))
}

/** Undoes a library's splitting and joining at commas. */
function withRealValues(header: Field): Field {
  const key = header.name.toLowerCase()
  if (header.value.length < 2 && key !== 'set-cookie') return header
  const values = withWholeDates(header.value)
  if (key !== 'cookie' && key !== 'set-cookie') return { ...header, value: values }
  const cookies = withWholeCookies(values)
  // A generator stands for the value as it was written.
  const staysJoined = key === 'cookie' || header.generators.length > 0
  const lines = staysJoined ? cookies : cookies.flatMap(setCookieLines)
  return { ...header, value: lines.length > 0 ? lines : cookies }
}

const isContentType = ({ name }: Field): boolean => name.toLowerCase() === 'content-type'

export const contentTypeIn = (headers: readonly Field[]): string | undefined =>
  headers.find(isContentType)?.value.join(', ') || undefined

/** Reading a body may correct its content type, and the header must then say the same. */
export function withBody(headers: readonly Field[], body: Body | undefined): Pick<HttpResponse, 'headers' | 'body'> {
  const [stated, real] = [contentTypeIn(headers), body?.contentType]
  if (stated === undefined || real === undefined || stated === real) return { headers, body }
  return { headers: headers.map((header) => (isContentType(header) ? { ...header, value: [real] } : header)), body }
}
