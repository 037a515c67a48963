// How an operator defines webhooks. Any part of a request may be a secret, so no error repeats one.
import { messageOf } from '../base/log.ts'
import { nearestNames } from '../base/nearest-names.ts'
import { EVENT_NAMES, type EventName, SLOT, VALUE_NAMES } from './webhook-names.ts'

export interface Webhook {
  readonly name: string
  readonly events: readonly EventName[]
  /** Without one, any consumer's events are sent. */
  readonly consumer: string | undefined
  readonly provider: string | undefined
  readonly request: RequestTemplate
}

export interface RequestTemplate {
  readonly method: string
  readonly url: string
  /** By lower-case name. With a body, they include its type. */
  readonly headers: Readonly<Record<string, string>>
  readonly body: string | undefined
  /** `user:password` */
  readonly login: string | undefined
}

type Fields = Readonly<Record<string, unknown>>

const METHODS = ['POST', 'PUT', 'PATCH', 'GET', 'DELETE']
/** The connection's own. A Host would also send the request to another site at the same address. */
const SET_BY_FETCH = /^(?:host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/

/** Reads a JSON list of webhooks, or a single one. Throws an Error that says what is wrong. */
export function parseWebhooks(text: string): Webhook[] {
  const given = jsonIn(text.trim())
  if (given === undefined) throw new Error(`must be JSON text: ${adviceOn(text.trim())}`)
  const names = new Set<string>()
  return [given].flat().map((one, index) => {
    try {
      const webhook = readWebhook(one)
      if (names.has(webhook.name)) throw new Error(`the name "${webhook.name}" is taken`)
      names.add(webhook.name)
      return webhook
    } catch (error) {
      throw new Error(`has a fault in webhook ${index + 1}: ${messageOf(error)}`)
    }
  })
}

/** The parser's own message would quote the text. */
function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function adviceOn(text: string): string {
  if (/^[[{]/.test(text)) return 'look for a comment, a comma too many or too few, or a missing quote or bracket'
  if (/\.json$/i.test(text)) return 'give what the file holds, as in "$(cat FILE)", and not its name'
  return 'a list of webhooks that starts with "[", each with name, events and request'
}

/** The last digits of a long id were lost when the setting was parsed. */
function refuseRounded(_key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  throw new Error('request.body has a number too long to be kept exactly; give the whole body as a string')
}

function readWebhook(given: unknown): Webhook {
  const known = ['name', 'description', 'events', 'consumer', 'provider', 'request']
  const { name, events, consumer, provider, request } = fieldsOf(given, 'it', known)
  if (typeof name !== 'string' || !/^[\w.-]{1,64}$/.test(name)) {
    throw new Error('name must be up to 64 letters, digits, ".", "_" and "-"')
  }
  if (!Array.isArray(events) || !events.length) throw new Error('events must be a list of one or more names')
  return {
    name,
    events: events.map((event) => oneOf(EVENT_NAMES, nameIn(event, 'an event'), 'event')),
    consumer: consumer === undefined ? undefined : nameIn(consumer, 'consumer'),
    provider: provider === undefined ? undefined : nameIn(provider, 'provider'),
    request: readRequest(request),
  }
}

function readRequest(given: unknown): RequestTemplate {
  const fields = fieldsOf(given, 'request', ['method', 'url', 'headers', 'body', 'username', 'password'])
  const method = String(fields.method ?? 'POST').toUpperCase()
  if (!METHODS.includes(method)) throw new Error(`request.method must be one of ${METHODS.join(', ')}`)
  const url = readUrl(fields.url)
  const headers = readHeaders(fields.headers ?? {})
  const login = readLogin(fields)
  const logins = [login, headers.authorization, new URL(url).username || new URL(url).password].filter(Boolean)
  if (logins.length > 1) throw new Error('give one of username, an Authorization header, and a user in the URL')
  if (fields.body === undefined || fields.body === null) return { method, url, headers, login, body: undefined }

  if (method === 'GET') throw new Error('a GET cannot have a body')
  const text = typeof fields.body === 'string' ? fields.body : JSON.stringify(fields.body, refuseRounded)
  const body = checkSlots(text, 'request.body')
  const type = headers['content-type'] ?? 'application/json'
  checkBody(body, type, typeof fields.body === 'string')
  return { method, url, headers: { ...headers, 'content-type': type }, login, body }
}

function readUrl(url: unknown): string {
  // Values can then stand only after the host has ended, and are escaped so that they stay there.
  const [origin] = (typeof url === 'string' && /^https?:\/\/[^/?]+/i.exec(url)) || []
  if (origin?.includes('${')) throw new Error('request.url can hold values only in its path and query')
  if (typeof url !== 'string' || !origin || !URL.canParse(url) || /[\s\p{Cc}\\#]/u.test(url)) {
    throw new Error('request.url must be an http or https URL without spaces, backslashes or a fragment')
  }
  return checkSlots(url, 'request.url')
}

function readHeaders(given: unknown): Record<string, string> {
  const headers = Object.entries(fieldsOf(given, 'request.headers')).map(([written, value]) => {
    const name = written.toLowerCase()
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new Error('request.headers has a name that no header can have')
    if (SET_BY_FETCH.test(name)) throw new Error(`the header ${name} cannot be set`)
    if (typeof value !== 'string' || /[^ -~]/.test(value)) {
      throw new Error(`the header ${name} must be a string of printable ASCII`)
    }
    if (name === 'content-type' && value.includes('${')) throw new Error('the header content-type cannot hold a value')
    return [name, checkSlots(value, `the header ${name}`)]
  })
  return Object.fromEntries(headers)
}

function readLogin({ username, password }: Fields): string | undefined {
  if (username === undefined && password === undefined) return undefined
  const parts = [username ?? '', password ?? '']
  if (parts.some((part) => typeof part !== 'string' || part.includes('${pactbroker.'))) {
    throw new Error('request.username and request.password must be strings without values')
  }
  return parts.join(':')
}

function checkBody(body: string, type: string, isText: boolean): void {
  const isJson = /^[^;]*[/+.-]json(?:-[\d.]+)?\s*(?:;|$)/i.test(type)
  if (!isText && !isJson) throw new Error('request.body must be a string unless its Content-Type is JSON')
  if (isJson && jsonIn(body) === undefined) {
    throw new Error('request.body must be JSON with its values inside strings, or have another Content-Type')
  }
  if (/^\s*multipart\//i.test(type) && body.includes('${pactbroker.')) {
    throw new Error('a multipart body cannot hold values; send it as application/x-www-form-urlencoded')
  }
}

/** A misspelt value would otherwise be sent as it is written. */
function checkSlots(template: string, place: string): string {
  for (const [, name = ''] of template.matchAll(SLOT)) oneOf(VALUE_NAMES, name, `value in ${place}`)
  if (/\$\{\s*(?:pact_?broker|user)\./i.test(template.replace(SLOT, ''))) {
    throw new Error(`${place} has a value that is not written as \${pactbroker.NAME}`)
  }
  return template
}

function fieldsOf(given: unknown, place: string, known?: readonly string[]): Fields {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) throw new Error(`${place} must be an object`)
  if (known) for (const name of Object.keys(given)) oneOf(known, name, 'field')
  return given as Fields
}

/** The broker writes a name as `{"name": …}`. */
function nameIn(given: unknown, place: string): string {
  const name = (given as Fields | null)?.name ?? given
  if (typeof name !== 'string' || !name) throw new Error(`${place} must be a name`)
  return name
}

function oneOf<Name extends string>(known: readonly Name[], given: string, kind: string): Name {
  const name = known.find((one) => one === given)
  if (name) return name
  const shown = /^[a-z_]{1,50}$/i.test(given) ? `"${given}" is an` : 'there is an'
  throw new Error(`${shown} unknown ${kind}; the nearest is "${nearestNames(given, known)[0]}"`)
}
