// What stays with a real broker.

import { Refusal } from '../../api/refusal.ts'
import { leftToBroker } from '../../broker/left-to-broker.ts'
import type { Incoming } from '../incoming.ts'

/** Offered only so that a client reaches the refusal, rather than advising an upgrade or falling back to a guess. */
export const refusedLinks = {
  'pb:environments': '/environments',
  'pb:environment': '/environments/{uuid}',
  'pb:pacticipants': '/pacticipants',
  'pb:pacticipant': '/pacticipants/{pacticipant}',
  'pb:pacticipant-branch': '/pacticipants/{pacticipant}/branches/{branch}',
  'pb:pacticipant-version': '/pacticipants/{pacticipant}/versions/{version}',
  'pb:pacticipant-version-tag': '/pacticipants/{pacticipant}/versions/{version}/tags/{tag}',
  'pb:latest-version': '/pacticipants/{pacticipant}/latest-version',
  'pb:latest-tagged-version': '/pacticipants/{pacticipant}/latest-version/{tag}',
  'pb:latest-provider-pacts-with-tag': '/pacts/provider/{provider}/latest/{tag}',
  'pb:webhooks': '/webhooks',
  'pb:webhook': '/webhooks/{uuid}',
}

const FEATURES: readonly (readonly [path: RegExp, missing: string])[] = [
  [
    /^\/(?:matrix|can-i-(?:deploy|merge))/,
    'keeps no verification results, so it has no matrix and cannot answer can-i-deploy',
  ],
  [
    /^\/(?:environments|deployed-versions|released-versions)/,
    'keeps no environments, deployments or releases, so it cannot record one or answer can-i-deploy',
  ],
  [/\/verification-results/, 'keeps no verification results; verify without publishing them'],
  [/^\/webhooks/, 'has no webhooks'],
  [
    /^\/pacticipants/,
    'keeps no record of applications: their versions, branches, tags, deployments or verification results',
  ],
  [/^\/pacts\/.*\/(?:latest|tag)\/./, 'keeps no tags; select by branch'],
  [
    /^\/pacts\/.*\/(?:branch|(?:pact-)?versions?)(?:\/|$)/,
    'keeps only the latest pact of each branch, published through /contracts/publish',
  ],
]

/** The refusal of a request that no route takes. */
export function unsupported({ method, path }: Incoming): Refusal {
  const route = path.slice('/__broker'.length, 1000)
  const missing = FEATURES.find(([pattern]) => pattern.test(route))?.[1]
  if (missing) return leftToBroker(missing)
  const detail = `${method} ${path.slice(0, 200)} is not one of the Pact Broker routes that pacthost answers.`
  return new Refusal(404, 'No such broker route', detail)
}
