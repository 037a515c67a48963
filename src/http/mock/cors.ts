import type { Reply } from '../../contract/exchange.ts'
import type { Settings } from '../../settings/table.ts'
import type { Incoming } from '../incoming.ts'

type Header = Reply['headers'][number]

export const isPreflight = (incoming: Incoming): boolean =>
  incoming.method === 'OPTIONS' &&
  incoming.header('origin') !== undefined &&
  incoming.header('access-control-request-method') !== undefined

/** The caller's origin, when it is to be allowed. */
export function allowedOrigin(incoming: Incoming, { noCors, corsOrigin }: Settings): string | undefined {
  const origin = noCors ? undefined : incoming.header('origin')
  if (!origin || !corsOrigin.length) return origin
  return corsOrigin.includes(origin.toLowerCase()) || corsOrigin.includes('*') ? origin : undefined
}

/** Adds the CORS headers that the contract has not set itself. */
export function withCors(own: readonly Header[], incoming: Incoming, origin: string): Header[] {
  const ours: Header[] = [
    ['Access-Control-Allow-Origin', origin],
    ['Access-Control-Allow-Credentials', 'true'],
  ]
  if (isPreflight(incoming)) {
    const asked = (name: string): string => incoming.header(`access-control-request-${name}`) ?? ''
    ours.push(['Access-Control-Allow-Methods', asked('method')], ['Access-Control-Max-Age', '600'])
    if (asked('headers')) ours.push(['Access-Control-Allow-Headers', asked('headers')])
    if (asked('private-network')) ours.push(['Access-Control-Allow-Private-Network', 'true'])
  } else {
    // With credentials, "*" would not do.
    ours.push(['Access-Control-Expose-Headers', [...new Set(own.map(([name]) => name))].join(', ')])
  }
  const taken = new Set(own.map(([name]) => name.toLowerCase()))
  const varies = own.some(([name, value]) => /^vary$/i.test(name) && /\borigin\b|\*/i.test(value))
  // No browser sends such a value, and `Headers` may refuse it.
  const added = ours.filter(([name, value]) => !taken.has(name.toLowerCase()) && !/[^ -~]/.test(value))
  if (!varies && !taken.has('access-control-allow-origin')) added.push(['Vary', 'Origin'])
  return [...own, ...added]
}
