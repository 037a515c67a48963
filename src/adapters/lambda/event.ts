// From the event of each service that can stand in front of Lambda to the request that its caller sent.
import type { ALBEvent, APIGatewayProxyEvent, APIGatewayProxyEventV2 } from 'aws-lambda'
import type { Delivery } from '../../http/types.ts'
import { headerText } from '../../syntax/http/header-text.ts'
import { encodeText, formatQuery } from '../../syntax/http/url.ts'

export type HttpEvent = APIGatewayProxyEventV2 | APIGatewayProxyEvent | ALBEvent

/** Decides the shape of the result. `v2` is a Function URL or an HTTP API; `v1` a REST API, or payload format 1.0. */
export type Source = 'v2' | 'v1' | 'alb' | 'alb-multi-value'

type Values = Readonly<Record<string, string | readonly string[] | undefined>> | null | undefined

/** The fields of all the kinds of event. */
interface AnyEvent {
  readonly version?: string
  readonly httpMethod?: string
  readonly path?: string
  readonly rawPath?: string
  readonly rawQueryString?: string
  readonly queryStringParameters?: Values
  readonly multiValueQueryStringParameters?: Values
  readonly headers?: Values
  readonly multiValueHeaders?: Values
  readonly cookies?: readonly string[]
  readonly body?: string | null
  readonly isBase64Encoded?: boolean
  readonly requestContext?: {
    readonly elb?: unknown
    readonly http?: { readonly method: string; readonly path?: string }
    readonly apiId?: string
    readonly domainName?: string
    readonly stage?: string
    readonly path?: string
  }
}

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i

/** Which service sent the event. */
export function sourceOf(event: AnyEvent | null): Source {
  if (event?.requestContext?.elb) return event.multiValueHeaders ? 'alb-multi-value' : 'alb'
  return event?.httpMethod && event.version !== '2.0' ? 'v1' : 'v2'
}

/** The arguments of `App.fetch`. An error's message quotes no value, since a URL or a header may hold the key. */
export function readEvent(event: AnyEvent | null): [Request, Delivery] {
  const source = sourceOf(event)
  const method = source === 'v2' ? event?.requestContext?.http?.method : event?.httpMethod
  const sentPath = source === 'v2' ? (event?.rawPath ?? event?.requestContext?.http?.path) : event?.path
  if (!event || typeof method !== 'string' || typeof sentPath !== 'string') {
    throw new Error('This is not an event from a Function URL, API Gateway or an Application Load Balancer')
  }
  const headers = headersOf(event)
  const texts = new Map([...headers].map(([name, value]) => [name, headerText(value)]))
  const { path, prefix } = withoutStage(event, sentPath.startsWith('/') ? sentPath : `/${sentPath}`)
  const encodedPath = path.replace(isFromHttpApi(event) ? /[%?#\\\p{Cc} ]/gu : /[?#\\\p{Cc} ]/gu, encodeText)
  const query = queryOf(event, source).replace(/[#\p{Cc} ]/gu, encodeText)
  const url = `${originOf(event, headers)}${encodedPath}${query && '?'}${query}`
  const body = Buffer.from(event.body ?? '', event.isBase64Encoded ? 'base64' : 'utf8')
  const header = (name: string): string | undefined => texts.get(name)
  return [new Request(url, { method, headers }), { body: new Uint8Array(body), header, prefix }]
}

/** An HTTP API decodes the path. Its ids have 10 characters; a Function URL, whose events look the same, has 32. */
function isFromHttpApi({ version, requestContext }: AnyEvent): boolean {
  if (!version || requestContext?.domainName?.includes('.lambda-url.')) return false
  return requestContext?.apiId?.length === 10 || Boolean(requestContext?.domainName?.includes('.execute-api.'))
}

function withoutStage({ version, requestContext }: AnyEvent, path: string): { path: string; prefix?: string } {
  if (!requestContext?.stage || requestContext.stage === '$default') return { path }
  const prefix = `/${requestContext.stage}`
  const isStaged = (text: string): boolean => `${text}/`.startsWith(`${prefix}/`)
  // Only an HTTP API states a version, and only it leaves the stage in the path.
  if (version) return isStaged(path) ? { path: path.slice(prefix.length) || '/', prefix } : { path }
  const whole = requestContext.path ?? path
  return whole !== path && isStaged(whole) ? { path, prefix } : { path }
}

function queryOf(event: AnyEvent, source: Source): string {
  if (source === 'v2' && event.rawQueryString) return event.rawQueryString
  const parameters = listed({ ...event.queryStringParameters, ...event.multiValueQueryStringParameters })
  if (source === 'v1' || source === 'v2') return formatQuery(parameters)
  return parameters.flatMap(([name, values]) => values.map((value) => `${name}=${value}`)).join('&')
}

function headersOf(event: AnyEvent): Headers {
  const headers = new Headers()
  const lines = listed(event.multiValueHeaders)
  const given = new Set(lines.map(([name]) => name.toLowerCase()))
  lines.push(...listed(event.headers).filter(([name]) => !given.has(name.toLowerCase())))
  if (event.cookies?.length && !lines.some(([name]) => /^cookie$/i.test(name))) lines.push(['cookie', event.cookies])
  for (const [name, values] of lines) {
    // An event holds text, and `Headers` one character per byte.
    const bytes = Buffer.from(values.join(/^cookie$/i.test(name) ? '; ' : ', ')).toString('latin1')
    try {
      headers.append(name, bytes)
    } catch {
      throw new Error(`The header ${JSON.stringify(name)} is not valid in HTTP`)
    }
  }
  return headers
}

function originOf({ requestContext }: AnyEvent, headers: Headers): string {
  const scheme = headers.get('x-forwarded-proto') === 'http' ? 'http' : 'https'
  const hosts = [headers.get('host'), requestContext?.domainName]
  return `${scheme}://${hosts.find((host) => host && HOST.test(host) && URL.canParse(`http://${host}`)) ?? 'localhost'}`
}

function listed(values: Values): [string, readonly string[]][] {
  return Object.entries(values ?? {}).map(([name, value]) => [name, [value ?? ''].flat()])
}
