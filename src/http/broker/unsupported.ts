// What stays with a real broker.

import { Refusal } from '../../api/refusal.ts'
import { leftToBroker } from '../../broker/left-to-broker.ts'
import type { Incoming } from '../incoming.ts'

/** Offered only so that a client reaches the refusal, rather than advising an upgrade or falling back to a guess. */
export const refusedLinks = {
  'pb:webhooks': '/webhooks',
  'pb:webhook': '/webhooks/{uuid}',
}

const WEBHOOKS =
  'Only the operator defines webhooks, in the settings of pacthost, so that no caller can make it send a request.'

const FEATURES: readonly (readonly [path: RegExp, missing: string])[] = [
  [/^\/(?:matrix|can-i-(?:deploy|merge))/, 'answers can-i-deploy only at /matrix and /can-i-deploy'],
  [/^\/environments/, 'can create and list environments, but not change or delete one'],
  [/\/verification-results/, 'takes a result only at the link that comes with the pact, and deletes none'],
  [
    /^\/pacticipants/,
    "keeps no labels, and neither lists nor deletes pacticipants' versions and tags; `pacthost clean-up` prunes old versions",
  ],
  [
    /^\/pacts\/.*\/(?:branch|tag|(?:pact-)?versions?)(?:\/|$)/,
    'takes pacts only through /contracts/publish, deletes none, and lists them by selectors',
  ],
]

/** The refusal of a request that no route takes. */
export function unsupported({ method, path }: Incoming): Refusal {
  const route = path.slice('/__broker'.length, 1000)
  if (route.startsWith('/webhooks')) return new Refusal(400, 'Not supported', WEBHOOKS)
  const missing = FEATURES.find(([pattern]) => pattern.test(route))?.[1]
  if (missing) return leftToBroker(missing)
  const detail = `${method} ${path.slice(0, 200)} is not one of the Pact Broker routes that pacthost answers.`
  return new Refusal(404, 'No such broker route', detail)
}
