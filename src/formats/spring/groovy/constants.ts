// The names that the DSL, Spring and the JDK give to methods, statuses, headers and media types.
import type { Scalar } from './values.ts'

type Table = ReadonlyMap<string, Scalar>

const wordsIn = (text: string): string[] => text.trim().split(/\s+/)
const constantName = (text: string): string => text.toUpperCase().replace(/\W/g, '_')
const methodName = (name: string): string => name.toLowerCase().replace(/_(.)/g, (_, first) => first.toUpperCase())

const METHODS: Table = new Map(wordsIn('GET HEAD POST PUT PATCH DELETE OPTIONS TRACE').map((name) => [name, name]))

/** Each row counts up from its number. */
const STATUS_ROWS: readonly (readonly [number, string])[] = [
  [100, 'CONTINUE SWITCHING_PROTOCOLS PROCESSING CHECKPOINT'],
  [200, 'OK CREATED ACCEPTED NON_AUTHORITATIVE_INFORMATION NO_CONTENT RESET_CONTENT PARTIAL_CONTENT MULTI_STATUS'],
  [208, 'ALREADY_REPORTED'],
  [226, 'IM_USED'],
  [300, 'MULTIPLE_CHOICES MOVED_PERMANENTLY FOUND SEE_OTHER NOT_MODIFIED USE_PROXY'],
  [302, 'MOVED_TEMPORARILY'],
  [307, 'TEMPORARY_REDIRECT PERMANENT_REDIRECT'],
  [400, 'BAD_REQUEST UNAUTHORIZED PAYMENT_REQUIRED FORBIDDEN NOT_FOUND METHOD_NOT_ALLOWED NOT_ACCEPTABLE'],
  [407, 'PROXY_AUTHENTICATION_REQUIRED REQUEST_TIMEOUT CONFLICT GONE LENGTH_REQUIRED PRECONDITION_FAILED'],
  [413, 'PAYLOAD_TOO_LARGE URI_TOO_LONG UNSUPPORTED_MEDIA_TYPE REQUESTED_RANGE_NOT_SATISFIABLE EXPECTATION_FAILED'],
  [413, 'REQUEST_ENTITY_TOO_LARGE REQUEST_URI_TOO_LONG'],
  [418, 'I_AM_A_TEAPOT'],
  [422, 'UNPROCESSABLE_ENTITY LOCKED FAILED_DEPENDENCY TOO_EARLY UPGRADE_REQUIRED'],
  [428, 'PRECONDITION_REQUIRED TOO_MANY_REQUESTS'],
  [431, 'REQUEST_HEADER_FIELDS_TOO_LARGE'],
  [451, 'UNAVAILABLE_FOR_LEGAL_REASONS'],
  [500, 'INTERNAL_SERVER_ERROR NOT_IMPLEMENTED BAD_GATEWAY SERVICE_UNAVAILABLE GATEWAY_TIMEOUT'],
  [505, 'HTTP_VERSION_NOT_SUPPORTED VARIANT_ALSO_NEGOTIATES INSUFFICIENT_STORAGE LOOP_DETECTED'],
  [509, 'BANDWIDTH_LIMIT_EXCEEDED NOT_EXTENDED NETWORK_AUTHENTICATION_REQUIRED'],
]

const STATUSES: Table = new Map(
  STATUS_ROWS.flatMap(([first, names]) => wordsIn(names).map((name, index) => [name, first + index] as const)),
)

const HEADERS: Table = new Map(
  wordsIn(`
    Accept Accept-Charset Accept-Encoding Accept-Language Accept-Patch Accept-Ranges Access-Control-Allow-Credentials
    Access-Control-Allow-Headers Access-Control-Allow-Methods Access-Control-Allow-Origin Access-Control-Expose-Headers
    Access-Control-Max-Age Access-Control-Request-Headers Access-Control-Request-Method Age Allow Authorization
    Cache-Control Connection Content-Disposition Content-Encoding Content-Language Content-Length Content-Location
    Content-Range Content-Type Cookie Date ETag Expect Expires From Host If-Match If-Modified-Since If-None-Match
    If-Range If-Unmodified-Since Last-Modified Link Location Max-Forwards Origin Pragma Proxy-Authenticate
    Proxy-Authorization Range Referer Retry-After Server Set-Cookie Set-Cookie2 TE Trailer Transfer-Encoding Upgrade
    User-Agent Vary Via Warning WWW-Authenticate
  `).map((name) => [constantName(name), name]),
)

const MEDIA_TYPES: Table = new Map([
  ...wordsIn(`
    application/atom+xml application/cbor application/json application/octet-stream application/pdf
    application/problem+json application/problem+xml application/rss+xml application/stream+json application/xhtml+xml
    application/xml image/gif image/jpeg image/png multipart/form-data multipart/mixed multipart/related
    text/event-stream text/html text/markdown text/plain text/xml
  `).map((type) => [constantName(type), type] as const),
  ['ALL', '*/*'],
  ['APPLICATION_FORM_URLENCODED', 'application/x-www-form-urlencoded'],
  ['APPLICATION_JSON_UTF8', 'application/json;charset=UTF-8'],
  ['APPLICATION_NDJSON', 'application/x-ndjson'],
])

const renamed = (table: Table, rename: (name: string) => string): [string, Scalar][] =>
  [...table].map(([name, value]) => [rename(name), value])

const MEDIA_TYPE_CLASS: Table = new Map([...MEDIA_TYPES, ...renamed(MEDIA_TYPES, (name) => `${name}_VALUE`)])

/** What the DSL's calls without arguments give, such as `OK()` and `applicationJson()`. */
export const CONSTANT_CALLS: Table = new Map([
  ...METHODS,
  ...STATUSES,
  ...renamed(HEADERS, methodName),
  ...renamed(MEDIA_TYPES, methodName),
  ['allValue', '*/*'],
  ['max_forwards', 'Max-Forwards'],
  ['user_agent', 'User-Agent'],
  ['messagingContentType', 'contentType'],
])

const CLASSES: ReadonlyMap<string, Table> = new Map([
  ['HttpMethod', METHODS],
  ['HttpMethods', METHODS],
  ['HttpStatus', STATUSES],
  ['HttpHeaders', HEADERS],
  ['MediaType', MEDIA_TYPE_CLASS],
  ['MediaTypes', MEDIA_TYPE_CLASS],
  ['MimeTypeUtils', MEDIA_TYPE_CLASS],
  ['MessageHeaders', new Map([['CONTENT_TYPE', 'contentType']])],
  ['MessagingHeaders', new Map([['MESSAGING_CONTENT_TYPE', 'contentType']])],
  ['StandardCharsets', new Map(wordsIn('UTF-8 US-ASCII ISO-8859-1').map((name) => [constantName(name), name]))],
])

/** A project's own class may have the same name and other values. */
const KNOWN_PACKAGE = /^(?:org\.springframework|java|javax\.ws\.rs|jakarta\.ws\.rs)\./

/** The constant of a full name, such as `org.springframework.http.HttpHeaders.ACCEPT`. */
export function constantAt(path: string): Scalar | undefined {
  const [owner = '', name = ''] = path.split('.').slice(-2)
  return KNOWN_PACKAGE.test(path) ? CLASSES.get(owner)?.get(name) : undefined
}
