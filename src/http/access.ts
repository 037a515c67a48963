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

/** Why the caller may not use the admin routes; undefined when it may. */
export function adminRefusal(
  incoming: Incoming,
  { adminToken }: Settings,
  tokenIn: typeof bearerToken = bearerToken,
): Refusal | undefined {
  if (adminToken !== undefined) {
    const token = tokenIn(incoming.header('authorization') ?? '')
    if (isSecret(token, adminToken)) return undefined
    const detail = token ? 'The admin token is wrong.' : 'Send the admin token as "Authorization: Bearer TOKEN".'
    return new Refusal(401, 'Admin token needed', detail)
  }
  // The Host check stops a page that has rebound its own name to this machine; the Origin check stops any other page.
  const { host, origin } = new URL(incoming.request.url)
  if (incoming.delivery.loopback && LOOPBACK_HOST.test(host) && (incoming.header('origin') ?? origin) === origin) {
    return undefined
  }
  const detail = 'Without --admin-token the admin routes answer only on loopback, and not to pages of other origins.'
  return new Refusal(403, 'Admin routes closed', detail)
}
