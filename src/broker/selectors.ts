// A verifier's consumer version selectors, over a store that holds one pact per branch.

import { Refusal } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { ServedFile } from '../catalog/served-file.ts'
import type { Settings } from '../settings/table.ts'
import { branchOf } from '../storage/branch.ts'
import { scopeOf } from './branches.ts'
import { leftToBroker } from './left-to-broker.ts'

interface Selector {
  readonly consumer?: string | null
  readonly branch?: string | null
  readonly fallbackBranch?: string | null
  readonly mainBranch?: boolean | null
  readonly matchingBranch?: boolean | null
  readonly latest?: boolean | null
}

export interface VerificationQuery {
  readonly consumerVersionSelectors?: readonly Selector[] | null
  readonly providerVersionBranch?: string | null
  readonly includePendingStatus?: boolean | null
  readonly includeWipPactsSince?: string | null
}

const HONOURED = new Set(['consumer', 'branch', 'fallbackBranch', 'mainBranch', 'matchingBranch', 'latest'])

function invalid(detail: string): never {
  throw new Refusal(400, 'Invalid selector', detail)
}

function refuseUnknown(selector: Selector): void {
  const unknown = Object.entries(selector).find(
    ([key, value]) => !HONOURED.has(key) && value !== null && value !== false,
  )
  if (unknown) {
    throw leftToBroker(
      `keeps only the latest pact of each branch, so it cannot honour the selector ${quoted(unknown[0])}`,
    )
  }
  if (selector.latest === false)
    throw leftToBroker('keeps no earlier pacts, so it cannot honour the selector "latest": false')
}

function select(
  all: readonly ServedFile[],
  selector: Selector,
  query: VerificationQuery,
  settings: Settings,
): ServedFile[] {
  refuseUnknown(selector)
  const { consumer, mainBranch, matchingBranch, fallbackBranch, latest } = selector
  if ([mainBranch, matchingBranch, selector.branch].filter(Boolean).length > 1) {
    invalid('A selector takes only one of "mainBranch", "matchingBranch" and "branch".')
  }
  const files = all.filter(({ outline }) => !consumer || outline.consumer === consumer)
  const within = (scope: string | undefined): ServedFile[] => files.filter(({ key }) => branchOf(key) === scope)
  if (mainBranch) return within(undefined)

  const branch = matchingBranch
    ? query.providerVersionBranch || invalid('The selector "matchingBranch" needs the branch of the provider.')
    : selector.branch
  if (branch) {
    const found = within(scopeOf(branch, settings))
    return found.length || !fallbackBranch ? found : within(scopeOf(fallbackBranch, settings))
  }
  if (!latest || fallbackBranch) invalid('A selector needs "mainBranch", "matchingBranch" or "branch".')
  if (within(undefined).length === files.length) return files
  throw leftToBroker(
    'does not know which branch published last, so it honours "latest" alone only while no branch has a pact; add "mainBranch" or "branch"',
  )
}

/** Those of one provider's `files`, from every branch, that the query asks for: by default the main ones. */
export function selectFiles(files: readonly ServedFile[], query: VerificationQuery, settings: Settings): ServedFile[] {
  if (query.includeWipPactsSince) {
    throw leftToBroker('keeps no verification results, so it cannot honour "includeWipPactsSince"')
  }
  const selectors = query.consumerVersionSelectors?.length ? query.consumerVersionSelectors : [{ mainBranch: true }]
  return [...new Set(selectors.flatMap((selector) => select(files, selector, query, settings)))]
}
