// What `lint` says of an interaction that some platform cannot carry. docs/reference/platforms.md has the same list.
import { utf8Bytes } from '../../base/bytes.ts'
import { ALB_PAYLOAD_BYTES, AZURE_METHODS, LAMBDA_PAYLOAD_BYTES } from '../../base/platform-limits.ts'
import {
  ANY_METHOD,
  type Body,
  type Field,
  type HttpRequest,
  type HttpResponse,
  type Interaction,
  type Problem,
} from '../../contract/interaction.ts'
import { isBeyondAscii } from '../../syntax/http/header-text.ts'
import { formatQuery } from '../../syntax/http/url.ts'
import { stringifyJson } from '../../syntax/json/value.ts'

const AZURE_QUERY_LENGTH = 4096
const AZURE_URL_LENGTH = 8192
const AZURE_ROUTES = /^\/(admin\/(host|functions|vfs|instance|pod\/assign)|runtime\/webhooks)(\/|$)/i
const AZURE_DROPPED_HEADERS = ['Alt-Svc', 'Proxy-Authenticate', 'Strict-Transport-Security']

/** A warning, or false where it does not apply. */
type Finding = string | false

/** Warnings about the parts of an interaction that work from a folder but not on every cloud. */
export function platformProblems({ request, response, place }: Interaction): Problem[] {
  const findings: Record<string, Finding[]> = {
    'request.method': methodFindings(request, response),
    'request.path': pathFindings(request),
    'request.query': queryFindings(request),
    'request.headers': requestHeaderFindings(request),
    'request.body': requestBodyFindings(request),
    'response.headers': responseHeaderFindings(response),
    'response.body': [tooLarge(response.body)],
  }
  return Object.entries(findings).flatMap(([where, messages]) =>
    messages.flatMap((message): Problem[] =>
      message
        ? [{ severity: 'warning', kind: 'platform-limit', place: place ? `${place}.${where}` : where, message }]
        : [],
    ),
  )
}

function methodFindings({ method, headers }: HttpRequest, response: HttpResponse): Finding[] {
  const isPreflight =
    method === 'OPTIONS' &&
    (has(headers, 'access-control-request-method') ||
      response.headers.some(({ name }) => /^access-control-allow-(methods|headers)$/i.test(name)))
  return [
    method !== ANY_METHOD &&
      !AZURE_METHODS.some((known) => known === method) &&
      `${method} does not reach the mock on Azure Functions, and may not on Lambda or Workers`,
    isPreflight && 'The Azure Functions host answers a CORS preflight itself',
  ]
}

function pathFindings(request: HttpRequest): Finding[] {
  const path = request.path.value
  return [
    AZURE_ROUTES.test(path) && 'The Azure Functions host answers this path itself',
    /^\/s?ping$/.test(path) && 'An API Gateway REST API answers this path itself',
    path.startsWith('/cdn-cgi/') && 'Cloudflare answers this path itself',
    path.includes('%2F') && 'An API Gateway HTTP API turns %2F into a separator, and Azure Functions may too',
    path.length + queryOf(request).length > AZURE_URL_LENGTH &&
      `Azure Functions refuses a URL of over ${AZURE_URL_LENGTH} characters`,
  ]
}

function queryFindings(request: HttpRequest): Finding[] {
  const { query } = request
  return [
    queryOf(request).length > AZURE_QUERY_LENGTH &&
      `Azure Functions refuses a query of over ${AZURE_QUERY_LENGTH} characters`,
    query.some(({ name }) => /[[\]/]/.test(name)) &&
      "A Lambda Function URL may refuse [, ] or / in a parameter's name, unless the caller encodes it",
    query.some(({ name, value }) => [name, ...value].some((text) => text.includes(';'))) &&
      'An API Gateway REST API splits a query at ;, unless the caller encodes it',
  ]
}

function requestHeaderFindings({ headers }: HttpRequest): Finding[] {
  return [
    has(headers, 'x-http-method-override') &&
      'An API Gateway REST API obeys X-HTTP-Method-Override, so the mock sees another method',
    has(headers, 'authorization', /^AWS4-/) &&
      'An API Gateway REST API drops an Authorization header signed with SigV4',
    has(headers, 'user-agent', /^Python-urllib/) && 'Cloudflare may refuse this User-Agent on workers.dev',
    hasBeyondAscii(headers) && 'Azure Functions fails a request whose header has a character beyond ASCII',
  ]
}

function requestBodyFindings({ method, body }: HttpRequest): Finding[] {
  const hasBody = body !== undefined && body.value.kind !== 'empty'
  return [
    hasBody &&
      (method === 'GET' || method === 'HEAD') &&
      `Azure Functions, Lambda or Workers may refuse or drop the body of a ${method} request`,
    tooLarge(body),
  ]
}

function responseHeaderFindings({ headers, body }: HttpResponse): Finding[] {
  const isText = body?.value.kind === 'json' || body?.value.kind === 'text'
  const isCompressed = isText && !has(headers, 'cache-control', /\bno-transform\b/i)
  return [
    has(headers, 'www-authenticate') && 'On Lambda, WWW-Authenticate may arrive as X-Amzn-Remapped-WWW-Authenticate',
    hasBeyondAscii(headers) && 'Azure Functions answers 502 when a response header has a character beyond ASCII',
    ...AZURE_DROPPED_HEADERS.map((name) => has(headers, name) && `Azure Functions drops ${name} from a response`),
    has(headers, 'etag', /^(?!"|W\/")/) && 'Cloudflare removes an ETag that is not in quotes',
    isCompressed &&
      has(headers, 'etag', /^"/) &&
      'Cloudflare makes this ETag weak when it compresses the body, unless Cache-Control has no-transform',
  ]
}

function queryOf({ query }: HttpRequest): string {
  return formatQuery(query.map(({ name, value }) => [name, value]))
}

function has(headers: readonly Field[], wanted: string, pattern = /^/): boolean {
  return headers.some(({ name, value }) => name.toLowerCase() === wanted.toLowerCase() && pattern.test(value.join()))
}

function hasBeyondAscii(headers: readonly Field[]): boolean {
  return headers.some(({ value }) => value.some(isBeyondAscii))
}

function tooLarge(body: Body | undefined): Finding {
  const size = payloadSize(body)
  if (size > LAMBDA_PAYLOAD_BYTES) return 'This body is too large for Lambda, which carries 6 MB once encoded'
  return size > ALB_PAYLOAD_BYTES && 'This body is too large for Lambda behind a load balancer, which carries 1 MB'
}

function payloadSize(body: Body | undefined): number {
  const content = body?.value
  if (!content || content.kind === 'empty') return 0
  if (content.kind === 'bytes') return (content.bytes.length * 4) / 3
  return utf8Bytes(JSON.stringify(content.kind === 'text' ? content.text : stringifyJson(content.json))).length
}
