// HAL over HTTP, as a Pact Broker speaks it.
import { fromBase64, NO_BYTES, utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { authorized, linkedUrl, type Received, type Send, sendFollowing, shownUrl } from '../../base/http-client.ts'
import { messageOf } from '../../base/log.ts'
import { exactJson } from '../../formats/json-file.ts'
import { createMask } from '../../secrets/mask.ts'
import { encodeText } from '../../syntax/http/url.ts'
import { isArray, isObject, type Json, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'

export interface Broker {
  /** Its URL without a trailing slash; safe to print. */
  readonly name: string
  /** GETs the document at `href`, or sends `body` to it, by POST unless told. Rejects with `NotFound` on a 404. */
  call(href: string, body?: JsonObject, method?: 'PUT'): Promise<JsonObject>
  /** The same path at this broker, whatever host `href` names. */
  own(href: string): string
  /** A text of the broker's without our credentials. */
  masked(text: string): string
}

export class NotFound extends Error {}

/** The value at a path of keys, in a document whose shape is not known. */
export const at = (json: Json | undefined, ...keys: readonly string[]): Json | undefined =>
  keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), json)

/** HAL writes a relation as one item or as a list. */
export const listOf = (json: Json | undefined): readonly Json[] => (isArray(json) ? json : json ? [json] : [])

export const textAt = (json: Json | undefined, ...keys: readonly string[]): string | undefined => {
  const value = at(json, ...keys)
  return typeof value === 'string' ? value : undefined
}

export const hrefOf = (document: Json, relation: string): string | undefined =>
  textAt(listOf(at(document, '_links', relation))[0], 'href')

/** Fills the `{names}` of a templated link. */
export const expand = (template: string, values: Readonly<Record<string, string>>): string =>
  template.replace(/\{(\w+)\}/g, (whole, name: string) =>
    values[name] === undefined ? whole : encodeText(values[name]),
  )

export function malformed(broker: Broker, what: string): never {
  throw new Error(`${broker.name} did not answer as a Pact Broker does: ${what}`)
}

export async function readIndex(broker: Broker): Promise<JsonObject> {
  const index = await broker.call(broker.name).catch((error: unknown) => {
    throw error instanceof NotFound ? new Error(`${error.message} Is that the URL of a Pact Broker?`) : error
  })
  return index._links ? index : malformed(broker, 'its index has no links')
}

/** A token; or basic credentials, with the password inside them. */
function secretsIn(authorization = ''): (string | undefined)[] {
  const [scheme, token = ''] = authorization.split(' ')
  return [token, scheme === 'Basic' ? utf8Text(fromBase64(token) ?? NO_BYTES).replace(/^[^:]*:/, '') : undefined]
}

function documentIn({ body }: Received): JsonObject | string {
  try {
    const json = exactJson(utf8Text(body))
    return isObject(json) ? json : 'not a JSON object'
  } catch (error) {
    return messageOf(error)
  }
}

/** `attempts` is how many times each call may be sent. */
export function openBroker(url: URL, authorization: string | undefined, send: Send, attempts = 5): Broker {
  const context = url.pathname.replace(/\/+$/, '')
  const root = new URL(`${url.origin}${context}/`)
  const signedIn = authorized(send, url, authorization)
  const mask = createMask(secretsIn(authorization))

  /** A broker behind a proxy often links to a name of its own that callers cannot reach. */
  function atBroker({ pathname, search }: URL): URL {
    const inside = `${pathname}/`.startsWith(root.pathname)
    return new URL(url.origin + (inside ? '' : context) + pathname + search)
  }

  function failure(received: Received & { url: URL }): Error {
    const { status } = received
    const document = documentIn(received)
    const said = at(document, 'detail') ?? at(document, 'errors') ?? at(document, 'error') ?? at(document, 'message')
    const advice = authorization
      ? ' The credentials were not accepted.'
      : ' Give credentials by --token, --user or the PACT_BROKER_* variables.'
    const explanation = said ? ` ${mask.text(textOf(said)).slice(0, 500)}` : ''
    const message = `${shownUrl(received.url)} answered ${status}.${explanation}${status === 401 || status === 403 ? advice : ''}`
    return status === 404 ? new NotFound(message) : new Error(message)
  }

  async function call(href: string, body?: JsonObject, method = 'POST'): Promise<JsonObject> {
    const headers = {
      Accept: 'application/hal+json, application/json',
      ...(body && { 'Content-Type': 'application/json' }),
    }
    const sending = { attempts, headers, ...(body && { method, body: utf8Bytes(stringifyJson(body)) }) }
    const linked = linkedUrl(href, root)
    let received = await sendFollowing(signedIn, atBroker(linked), sending)
    if (received.status === 404 && linked.href !== atBroker(linked).href) {
      received = await sendFollowing(signedIn, linked, sending)
    }
    if (received.status !== 200 && !(body && received.status === 201)) throw failure(received)
    const document = documentIn(received)
    if (typeof document !== 'string') return document
    throw new Error(`${shownUrl(received.url)} did not answer as a Pact Broker does: ${document}`)
  }

  return { name: url.origin + context, call, own: (href) => atBroker(linkedUrl(href, root)).href, masked: mask.text }
}
