// HAL over HTTP, as a Pact Broker speaks it.
import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { authorized, linkedUrl, type Received, type Send, sendFollowing, shownUrl } from '../../base/http-client.ts'
import { messageOf } from '../../base/log.ts'
import { exactJson } from '../../formats/json-file.ts'
import { createMask } from '../../secrets/mask.ts'
import { isArray, isObject, type Json, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'

export interface Broker {
  /** Its URL without a trailing slash; safe to print. */
  readonly name: string
  /** GETs the document at `href`, or POSTs `body` to it. Rejects with `NotFound` on a 404. */
  call(href: string, body?: JsonObject): Promise<JsonObject>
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
  const mask = createMask([authorization?.split(' ')[1]])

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

  async function call(href: string, body?: JsonObject): Promise<JsonObject> {
    const headers = {
      Accept: 'application/hal+json, application/json',
      ...(body && { 'Content-Type': 'application/json' }),
    }
    const sending = { attempts, headers, ...(body && { method: 'POST', body: utf8Bytes(stringifyJson(body)) }) }
    const linked = linkedUrl(href, root)
    let received = await sendFollowing(signedIn, atBroker(linked), sending)
    if (received.status === 404 && linked.href !== atBroker(linked).href) {
      received = await sendFollowing(signedIn, linked, sending)
    }
    if (received.status !== 200) throw failure(received)
    const document = documentIn(received)
    if (typeof document !== 'string') return document
    throw new Error(`${shownUrl(received.url)} did not answer as a Pact Broker does: ${document}`)
  }

  return { name: url.origin + context, call }
}
