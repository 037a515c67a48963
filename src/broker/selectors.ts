// A verifier's consumer version selectors, over the ledger and the pacts that the mock serves.

import { Refusal } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { Deployment } from '../ledger/records.ts'
import { leftToBroker } from './left-to-broker.ts'

const KEYS = {
  branch: ['mainBranch', 'matchingBranch', 'branch', 'fallbackBranch'],
  tag: ['tag', 'fallbackTag'],
  live: ['deployed', 'released', 'deployedOrReleased', 'environment'],
  any: ['consumer', 'latest'],
} as const

export interface Selector {
  readonly consumer?: string | null
  readonly latest?: boolean | null
  readonly mainBranch?: boolean | null
  readonly matchingBranch?: boolean | null
  readonly branch?: string | null
  readonly fallbackBranch?: string | null
  readonly tag?: string | null
  readonly fallbackTag?: string | null
  readonly deployed?: boolean | null
  readonly released?: boolean | null
  readonly deployedOrReleased?: boolean | null
  readonly environment?: string | null
}

/** `default` is a consumer's main branch or, if it has none, its newest pact. */
export type Wish =
  | { readonly by: 'branch' | 'tag' | 'allTagged'; readonly name: string }
  | { readonly by: 'default' | 'mainBranch' | 'newest' }
  | { readonly by: 'live'; readonly kind?: Deployment['kind'] | undefined; readonly environment?: string | undefined }

export interface Wanted {
  readonly consumer?: string | undefined
  readonly wish: Wish
  /** For when no consumer has a pact for `wish`. */
  readonly fallback?: Wish | undefined
}

function invalid(detail: string): never {
  throw new Refusal(400, 'Invalid selector', detail)
}

function onBranch(selector: Selector, providerBranch: string | undefined): Wanted {
  const { mainBranch, matchingBranch, branch, fallbackBranch, latest } = selector
  const count = [mainBranch, matchingBranch, branch].filter(Boolean).length
  if (count > 1) invalid('A selector takes only one of "mainBranch", "matchingBranch" and "branch".')
  if (!count) invalid('A selector with "fallbackBranch" needs "matchingBranch" or "branch".')
  if (latest === false) throw leftToBroker('selects only the head of a branch, so it cannot honour "latest": false')
  if (mainBranch) return { wish: { by: 'mainBranch' } }
  const name = branch || providerBranch || invalid('The selector "matchingBranch" needs the branch of the provider.')
  return { wish: { by: 'branch', name }, fallback: fallbackBranch ? { by: 'branch', name: fallbackBranch } : undefined }
}

function tagged({ tag, fallbackTag, latest }: Selector): Wanted {
  if (!tag || (fallbackTag && !latest)) invalid('A selector with "fallbackTag" needs "tag" and "latest".')
  const fallback = fallbackTag ? ({ by: 'tag', name: fallbackTag } as const) : undefined
  return { wish: { by: latest ? 'tag' : 'allTagged', name: tag }, fallback }
}

function live({ deployed, released, deployedOrReleased, environment, latest }: Selector): Wanted {
  if (latest) invalid('A selector of what is deployed or released cannot take "latest".')
  const isEither = deployedOrReleased || Boolean(deployed) === Boolean(released)
  const kind = deployed ? 'deployed' : 'released'
  return { wish: { by: 'live', kind: isEither ? undefined : kind, environment: environment ?? undefined } }
}

function wantedBy(selector: Selector, providerBranch: string | undefined): Wanted {
  const given = Object.entries(selector).flatMap(([key, value]) => (value === null || value === false ? [] : [key]))
  const among = (keys: readonly string[]): string | undefined => given.find((key) => keys.includes(key))
  const unknown = given.find((key) => !Object.values<readonly string[]>(KEYS).some((keys) => keys.includes(key)))
  if (unknown) throw leftToBroker(`cannot honour the selector ${quoted(unknown)}`)
  const [first, second] = [KEYS.branch, KEYS.tag, KEYS.live].flatMap((keys) => among(keys) ?? [])
  if (second) invalid(`A selector cannot take both "${first}" and "${second}"; give each its own.`)

  if (among(KEYS.branch)) return onBranch(selector, providerBranch)
  if (among(KEYS.tag)) return tagged(selector)
  if (among(KEYS.live)) return live(selector)
  if (selector.latest) return { wish: { by: 'newest' } }
  return invalid('A selector needs a branch, a tag, an environment, "deployedOrReleased" or "latest".')
}

/** Refuses a selector that it does not wholly understand. */
export function readSelectors(selectors: readonly Selector[], providerBranch: string | undefined): Wanted[] {
  if (!selectors.length) return [{ wish: { by: 'default' } }, { wish: { by: 'live' } }]
  return selectors.map((one) => ({ ...wantedBy(one, providerBranch), consumer: one.consumer || undefined }))
}
