// The `request` of a template.
import { spend } from '../../base/budget.ts'
import { toBase64, utf8Text } from '../../base/bytes.ts'
import type { Subject } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { textIn, valuesOf } from '../../matching/conditions/subject.ts'
import type { Value } from '../../syntax/handlebars/value.ts'
import { MultipartSyntaxError, parseMultipart } from '../../syntax/http/multipart.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { fail, type Host } from './arguments.ts'
import { randomUuid } from './random.ts'
import { Labelled, Members, membersOf, Several } from './values.ts'

/** What a stub says of its request that a template needs. */
export interface RequestShape {
  /** The positions of a path template's variables. */
  readonly segments?: ReadonlyMap<string, number> | undefined
  /** Lower-case names of the headers that are known to have several values. */
  readonly lists?: ReadonlySet<string> | undefined
}

const TEXT_TYPE = /text|json|xml|html|yaml|csv|x-www-form-urlencoded/i

const MEMBERS: Readonly<Record<string, (host: Host, shape: RequestShape) => Value>> = {
  id: ({ random }) => randomUuid(random),
  method: ({ request }) => new Labelled(() => request.method),
  url: ({ request }) => textsOf({ of: 'url' }, request)[0],
  path: pathOf,
  pathSegments: pathOf,
  query: ({ request }) => named('query', request, () => request.query.keys()),
  cookies: ({ request }) => named('cookie', request, () => cookieNames(request)),
  headers: ({ request }, shape) => new Members((name) => headerOf(name, request, shape)),
  baseUrl: (host) => host.baseUrl(),
  scheme: (host) => new URL(host.baseUrl()).protocol.slice(0, -1),
  host: (host) => new URL(host.baseUrl()).hostname,
  port: (host) => Number(new URL(host.baseUrl()).port || (host.baseUrl().startsWith('https:') ? 443 : 80)),
  body: (host) => host.body(),
  bodyAsBase64: ({ request }) => toBase64(request.body),
  binary: ({ request }) => !TEXT_TYPE.test(request.header('content-type') ?? ''),
  multipart: ({ request }) => isMultipart(request),
  parts: ({ request }) => partsOf(request),
}

export const isRequestMember = (name: string): boolean => Object.hasOwn(MEMBERS, name)

export function requestModel(host: Host, shape: RequestShape): Value {
  const known = new Map<string, Value>()
  const model: Members = new Members((name) => {
    if (name === 'requestLine') return model
    if (!isRequestMember(name)) return undefined
    if (!known.has(name)) known.set(name, MEMBERS[name]?.(host, shape))
    return known.get(name)
  })
  return model
}

const textsOf = (subject: Subject, request: ActualRequest): string[] => valuesOf(subject, request).map(textIn)

const named = (of: 'query' | 'cookie', request: ActualRequest, names: () => Iterable<string>): Members =>
  new Members((name) => {
    const values = textsOf({ of, name }, request)
    return values.length ? new Several(values) : undefined
  }, names)

function cookieNames(request: ActualRequest): Set<string> {
  const pairs = (request.header('cookie') ?? '').split(';').filter((pair) => pair.includes('='))
  return new Set(pairs.map((pair) => pair.slice(0, pair.indexOf('=')).trim()))
}

/** Repeated headers arrive as one line, so only a position after the first tells that its commas part values. */
function headerOf(name: string, request: ActualRequest, { lists }: RequestShape): Value {
  const [line] = /^[\w!#$%&'*+.^`|~-]+$/.test(name) ? textsOf({ of: 'header', name }, request) : []
  if (line === undefined) return undefined
  const items = textsOf({ of: 'headerItem', name }, request)
  if (lists?.has(name.toLowerCase())) return new Several(items)
  const members = new Members((which) => (Number(which) > 0 ? items[Number(which)] : new Several([line]).member(which)))
  return new Labelled(() => line, members, [line])
}

/** WireMock decodes the path and its segments, but not a path template's variables. */
function pathOf({ request }: Host, { segments }: RequestShape): Value {
  const raw = request.rawPath.split('/').slice(1)
  const variables = membersOf(new Map([...(segments ?? [])].map(([name, at]) => [name, raw[at]])))
  return new Labelled(() => percentDecode(request.rawPath), variables, raw.filter(Boolean).map(percentDecode))
}

const isMultipart = (request: ActualRequest): boolean => /^multipart\//i.test(request.header('content-type') ?? '')

function partsOf(request: ActualRequest): Value {
  const parts = new Map<string, Value>()
  if (!isMultipart(request)) return membersOf(parts)
  spend(request.body.length >> 2)
  try {
    for (const { name, headers, bytes } of parseMultipart(request.body, request.header('content-type'))) {
      const part = new Map<string, Value>([
        ['name', name],
        ['headers', new Members((header) => headers.get(header.toLowerCase()))],
        ['body', utf8Text(bytes)],
        ['bodyAsBase64', toBase64(bytes)],
        ['binary', !TEXT_TYPE.test(headers.get('content-type') ?? '')],
      ])
      parts.set(name, membersOf(part))
    }
  } catch (error) {
    if (error instanceof MultipartSyntaxError) fail('the multipart body of the request is malformed')
    throw error
  }
  return membersOf(parts)
}
