// What `lint` says of an interaction that some platform cannot carry. docs/platforms.md has the same list.
import { utf8Bytes } from '../contract/bytes.ts'
import { ANY_METHOD, type Body, type Field, type Interaction, type Problem } from '../contract/interaction.ts'
import { stringifyJson } from '../contract/json.ts'
import { formatQuery } from '../contract/url.ts'
import { ALB_PAYLOAD_BYTES, AZURE_METHODS, LAMBDA_PAYLOAD_BYTES } from './platform-limits.ts'

const AZURE_QUERY_LENGTH = 4096
const AZURE_ROUTES = /^\/(admin\/(host|functions|vfs)|runtime\/webhooks)(\/|$)/i

/** Warnings about the parts of an interaction that work from a folder but not on every cloud. */
export function platformProblems({ request, response, place }: Interaction): Problem[] {
  const { method } = request
  const path = request.path.value
  const query = formatQuery(request.query.map(({ name, value }) => [name, value]))
  const hasBody = request.body !== undefined && request.body.value.kind !== 'empty'
  const findings: [where: string, message: string | false][] = [
    [
      'request.method',
      method !== ANY_METHOD &&
        !AZURE_METHODS.some((known) => known === method) &&
        `${method} does not reach the mock on Azure Functions, and may not on Lambda or Workers`,
    ],
    [
      'request.body',
      hasBody &&
        (method === 'GET' || method === 'HEAD') &&
        `Azure Functions, Lambda or Workers may refuse or drop the body of a ${method} request`,
    ],
    ['request.path', AZURE_ROUTES.test(path) && 'The Azure Functions host answers this path itself'],
    ['request.path', /^\/s?ping$/.test(path) && 'An API Gateway REST API answers this path itself'],
    ['request.path', path.startsWith('/cdn-cgi/') && 'Cloudflare answers this path itself'],
    [
      'request.path',
      path.includes('%2F') && 'An API Gateway HTTP API turns %2F into a separator, and Azure Functions may too',
    ],
    [
      'request.query',
      query.length > AZURE_QUERY_LENGTH && `Azure Functions refuses a query of over ${AZURE_QUERY_LENGTH} characters`,
    ],
    [
      'request.headers',
      has(request.headers, 'x-http-method-override') &&
        'An API Gateway REST API obeys X-HTTP-Method-Override, so the mock sees another method',
    ],
    [
      'response.headers',
      has(response.headers, 'www-authenticate') &&
        'On Lambda, WWW-Authenticate may arrive as X-Amzn-Remapped-WWW-Authenticate',
    ],
    [
      'request.headers',
      request.headers.some(({ value }) => /[\u0100-\uffff]/.test(value.join())) &&
        'Azure Functions fails a request whose header has a character beyond Latin-1',
    ],
    ['request.body', tooLarge(request.body)],
    ['response.body', tooLarge(response.body)],
  ]
  return findings.flatMap(([where, message]) =>
    message ? [{ severity: 'warning', place: place ? `${place}.${where}` : where, message }] : [],
  )
}

function has(headers: readonly Field[], wanted: string): boolean {
  return headers.some(({ name }) => name.toLowerCase() === wanted)
}

function tooLarge(body: Body | undefined): string | false {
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
