// Method and path: all that the outline needs of a request.
import { TOKEN } from '../../syntax/http/header-text.ts'
import { canonicalMethod } from '../../syntax/http/method.ts'
import { canonicalPath, splitAtQuery } from '../../syntax/http/url.ts'
import { isObject, type JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import type { Entry } from './document.ts'

export interface RequestLine {
  readonly method: string
  readonly path: string
  /** A query that was written inside the path. */
  readonly query: string | undefined
}

export function objectAt({ raw, place }: Entry, name: 'request' | 'response'): JsonObject {
  const part = raw[name]
  return isObject(part) ? part : place.at(name).fail(part === undefined ? 'is missing' : 'must be an object')
}

export function readRequestLine(request: JsonObject, place: Place): RequestLine {
  const method =
    (isObject(request.method) ? (request.method.Method ?? request.method.method ?? '') : request.method) ?? 'GET'
  if (typeof method !== 'string' || !TOKEN.test(method))
    return place.at('method').fail('must be an HTTP method, such as "GET"')
  const target = request.path ?? '/'
  if (typeof target !== 'string') return place.at('path').fail('must be a string')
  const [path, query] = splitAtQuery(target)
  return { method: canonicalMethod(method), path: canonicalPath(path), query }
}
