// Parts of the model, for formats whose examples carry no rules of their own.
import { concatBytes, utf8Bytes } from '../../base/bytes.ts'
import { type Body, type Content, type Field, type HttpRequest, NONE } from '../../contract/interaction.ts'
import { charsetOf } from '../../syntax/http/media-type.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import type { Target } from './url.ts'

const exactUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

export const fieldOf = (name: string, value: readonly string[]): Field => ({
  name,
  value,
  rules: NONE,
  generators: NONE,
})

export const contentTypeIn = (headers: readonly Field[]): string | undefined =>
  headers.find(({ name }) => name.toLowerCase() === 'content-type')?.value[0]

export const bodyOf = (value: Content, contentType: string | undefined): Body => ({
  value,
  contentType,
  rules: NONE,
  generators: NONE,
})

/** A file's bytes, as text where that gives the same bytes back, so that their kind can be told. */
export function fileContent(bytes: Uint8Array, contentType: string | undefined): Content {
  try {
    const text = exactUtf8.decode(bytes)
    const isPlain =
      (charsetOf(contentType) ?? 'utf-8') === 'utf-8' && !/\0|^\uFEFF?<\?xml[^>]*encoding=.(?!utf-8)/i.test(text)
    return isPlain ? { kind: 'text', text } : { kind: 'bytes', bytes }
  } catch {
    return { kind: 'bytes', bytes }
  }
}

/** The path and query of an example request. A query that the URL fixes keeps its spelling. */
export function exampleTarget(
  { path, query }: Target,
  parameters: readonly Field[],
): Pick<HttpRequest, 'path' | 'query' | 'wholeQuery'> {
  if (!query) return { path, query: parameters }
  const fields = [...parseQuery(query)].map(([name, values]) => fieldOf(name, values))
  return { path, query: fields, wholeQuery: { value: query, rules: NONE, generators: NONE } }
}

export const cookieHeader = (cookies: readonly Field[]): Field[] =>
  cookies.length ? [fieldOf('Cookie', [cookies.map(({ name, value }) => `${name}=${value[0]}`).join('; ')])] : []

export interface FormPart {
  readonly headers: readonly Field[]
  readonly bytes: Uint8Array
}

export function dispositionOf(name: string, fileName: string | undefined): Field {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`
  const file = fileName === undefined ? '' : `; filename=${quoted(fileName)}`
  return fieldOf('Content-Disposition', [`form-data; name=${quoted(name)}${file}`])
}

/** A multipart example, and the headers with a Content-Type that names its boundary. */
export function withMultipart(
  parts: readonly FormPart[],
  headers: readonly Field[],
): Pick<HttpRequest, 'headers' | 'body'> {
  const stated = contentTypeIn(headers) ?? 'multipart/form-data'
  const given = /;\s*boundary="?([^";]+)/i.exec(stated)?.[1]
  const boundary = given ?? 'pacthost-boundary'
  const contentType = given ? stated : `${stated}; boundary=${boundary}`
  const chunks = parts.flatMap((part) => {
    const lines = part.headers.map(({ name, value }) => `${name}: ${value.join(', ')}\r\n`)
    return [utf8Bytes(`--${boundary}\r\n${lines.join('')}\r\n`), part.bytes, utf8Bytes('\r\n')]
  })
  return {
    headers: [...headers.filter(({ name }) => !/^content-type$/i.test(name)), fieldOf('Content-Type', [contentType])],
    body: bodyOf({ kind: 'bytes', bytes: concatBytes([...chunks, utf8Bytes(`--${boundary}--\r\n`)]) }, contentType),
  }
}
