import type { Subject } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { NONE } from '../../contract/interaction.ts'
import { parseMediaType } from '../../contract/media-type.ts'
import { formatQuery } from '../../contract/url.ts'
import { Payload, payloadOf } from '../bodies/payload.ts'
import { spend } from '../budget.ts'

/** A body stays a payload, so that it is parsed once however many conditions look at it. */
export type Value = string | Payload

export const textIn = (value: Value): string => (typeof value === 'string' ? value : value.text())

export const payloadIn = (value: Value): Payload =>
  typeof value === 'string' ? new Payload(new TextEncoder().encode(value), undefined, value) : value

/** The values that a request has for a subject; none when it is absent, as an empty body is. */
export function valuesOf(subject: Subject, request: ActualRequest): readonly Value[] {
  switch (subject.of) {
    case 'method':
      return [request.method]
    case 'path':
      return [request.rawPath]
    case 'queryText':
      return [queryText(request)]
    case 'url':
      return [queryText(request) ? `${request.rawPath}?${queryText(request)}` : request.rawPath]
    case 'segment':
      return listOf(request.rawPath.split('/')[subject.index + 1])
    case 'query':
      return request.query.get(subject.name) ?? NONE
    case 'header':
      return listOf(request.header(subject.name.toLowerCase()))
    case 'headerItem':
      return pieces(request.header(subject.name.toLowerCase()), ',')
    case 'cookie':
      return cookies(request, subject.name)
    case 'body':
      return request.body.length ? [bodyOf(request)] : NONE
    case 'form':
      if (!request.header('content-type')?.includes('application/x-www-form-urlencoded')) return NONE
      return bodyOf(request).form().get(subject.name) ?? NONE
    case 'partName':
    case 'fileName': {
      const { parameters } = parseMediaType(request.header('content-disposition') ?? '')
      return listOf(parameters.get(subject.of === 'partName' ? 'name' : 'filename'))
    }
  }
}

const listOf = (value: string | undefined): readonly string[] => (value === undefined ? NONE : [value])

const queryText = ({ rawQuery, query }: ActualRequest): string => rawQuery ?? formatQuery(query)

const bodyOf = (request: ActualRequest): Payload => payloadOf(request.body, request.header('content-type'))

function pieces(line: string | undefined, separator: string): readonly string[] {
  spend(line?.length ?? 0)
  return line?.split(separator).map((piece) => piece.trim()) ?? NONE
}

const cookies = (request: ActualRequest, name: string): string[] =>
  pieces(request.header('cookie'), ';')
    .filter((pair) => pair.startsWith(`${name}=`))
    .map((pair) => pair.slice(name.length + 1).replace(/^"(.*)"$/s, '$1'))
