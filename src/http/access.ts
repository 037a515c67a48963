import { Refusal } from '../api/refusal.ts'
import { fromBase64, utf8Text } from '../base/bytes.ts'
import type { Settings } from '../settings/table.ts'
import type { Incoming } from './incoming.ts'

const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::\d+)?$/i

/** Takes a time that depends only on the length of `given`. */
export function isSecret(given: string | undefined, secret: string): boolean {
  if (given === undefined) return false
  let difference = given.length ^ secret.length
  for (let at = 0; at < given.length; at++) difference |= given.charCodeAt(at) ^ secret.charCodeAt(at % secret.length)
  return difference === 0
}

const bearerToken = (authorization: string): string | undefined => /^Bearer +(\S+)$/i.exec(authorization)?.[1]

/** Broker clients may be set up with a user and password; the user is ignored. */
export function bearerOrPassword(authorization: string): string | undefined {
  const basic = fromBase64(/^Basic +(\S+)$/i.exec(authorization)?.[1] ?? '')
  return bearerToken(authorization) ?? (basic && /:(.+)/s.exec(utf8Text(basic))?.[1])
}

/** The routes that are posted to and change nothing. A trigger that names a target is refused by its own route. */
const READING_POSTS = [
  /^\/__admin\/changes\/./,
  /^\/__admin\/messages\/.+\/trigger$/,
  /^\/__broker\/pacts\/provider\/[^/]+\/for-verification\/?$/,
]

function onlyReads({ method, path }: Incoming): boolean {
  return method === 'POST' ? READING_POSTS.some((route) => route.test(path)) : method === 'GET' || method === 'HEAD'
}

/** Whether the caller has given the read token. */
export function isReader(incoming: Incoming, { readToken }: Settings, tokenIn = bearerToken): boolean {
  return readToken !== undefined && isSecret(tokenIn(incoming.header('authorization') ?? ''), readToken)
}

export const readOnlyRefusal = (): Refusal =>
  new Refusal(403, 'Read-only token', 'The read token cannot change or send anything; this needs the admin token.')

/** The Host check stops a page that has rebound its own name to this machine; the Origin check stops any other page. */
function isLocal(incoming: Incoming): boolean {
  const { host, origin } = new URL(incoming.request.url)
  return (
    Boolean(incoming.delivery.loopback) && LOOPBACK_HOST.test(host) && (incoming.header('origin') ?? origin) === origin
  )
}

/** Why the caller may not use this admin or broker route; undefined when it may. */
export function adminRefusal(incoming: Incoming, settings: Settings, tokenIn = bearerToken): Refusal | undefined {
  if (isReader(incoming, settings, tokenIn)) return onlyReads(incoming) ? undefined : readOnlyRefusal()
  const { adminToken, readToken } = settings
  const token = tokenIn(incoming.header('authorization') ?? '')
  if (adminToken === undefined ? isLocal(incoming) : isSecret(token, adminToken)) return undefined
  if (adminToken !== undefined || (readToken !== undefined && onlyReads(incoming))) {
    const kind = adminToken === undefined ? 'read' : 'admin'
    const detail = token ? `The ${kind} token is wrong.` : `Send the ${kind} token as "Authorization: Bearer TOKEN".`
    return new Refusal(401, 'Admin token needed', detail)
  }
  const detail = 'Without --admin-token the admin routes answer only on loopback, and not to pages of other origins.'
  return new Refusal(403, 'Admin routes closed', detail)
}
