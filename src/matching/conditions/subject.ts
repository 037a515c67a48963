import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { Subject } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { NONE } from '../../contract/interaction.ts'
import { parseMediaType } from '../../syntax/http/media-type.ts'
import { formatQuery, parseQuery } from '../../syntax/http/url.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from '../../syntax/xml/tree.ts'
import { Payload, payloadOf } from '../bodies/payload.ts'

/** A body stays a payload, so that it is parsed once however many conditions look at it. */
export type Value = string | Payload

export const textIn = (value: Value): string => (typeof value === 'string' ? value : value.text())

export const payloadIn = (value: Value): Payload =>
  typeof value === 'string' ? new Payload(new TextEncoder().encode(value), undefined, value) : value

/** The root element with its white space, which XPath sees; undefined when the payload is not XML. */
export const spacedXml: (payload: Payload) => XmlElement | undefined = memo((payload) =>
  undefinedOn([XmlSyntaxError], () => parseXml(payload.text(), true)),
)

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
      return queryOf(request).get(subject.name) ?? NONE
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

const DATE = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{0,9})?)?`
const TIMESTAMP = new RegExp(String.raw`((?:^|&)[^&=]*=${DATE}T${TIME})\+(?=[01]\d(?::[0-5]\d){0,2}(?:&|$))`, 'gi')

/** A `+` in a query is a space, but WireMock keeps it where the value, as it was sent, is an ISO timestamp. */
const queryOf = (request: ActualRequest): ActualRequest['query'] =>
  request.rawQuery?.includes('+') ? withOffsetsKept(request) : request.query

const withOffsetsKept = memo(({ rawQuery = '' }: ActualRequest) => parseQuery(rawQuery.replace(TIMESTAMP, '$1%2B')))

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
