// One row for each pact and each provider version that it must hold with.
import { quoted } from '../../base/words.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { mapCalls } from '../objects.ts'
import type { Result } from '../records.ts'
import { readResult } from '../results.ts'
import type { Need } from './needs.ts'
import { describeChoice, type Selection } from './selection.ts'

export interface Row extends Need {
  /** Undefined when the provider has no version where it is needed. */
  readonly providerVersion: string | undefined
  /** Undefined exactly when the outcome is unknown. */
  readonly result: Result | undefined
  readonly outcome: 'passed' | 'failed' | 'unknown'
  /** A sentence or two. */
  readonly reason: string
}

export const describeVersion = (name: string, number: string): string => `version ${quoted(number)} of ${quoted(name)}`

function describePact({ consumer, consumerVersion = '', file, isReplaced }: Need): string {
  if (isReplaced) return `the replaced but still live pact of ${describeVersion(consumer, consumerVersion)}`
  if (file === undefined) return `the pact of ${describeVersion(consumer, consumerVersion)}`
  return `the pact of ${quoted(consumer)} that is served as ${file}`
}

function whyNoPact({ consumer, consumerVersion = '', provider, file }: Need): string {
  const start = `The ledger cannot tell which pact ${describeVersion(consumer, consumerVersion)} has with ${quoted(provider)}`
  return file === undefined
    ? `${start}: that version has no pacts on record, and may be older than the ledger or have been pruned. Publish its pacts again.`
    : `${start}: ${file} is served, but was not published to the ledger. Publish that version's pact, or delete the file if it is out of date.`
}

function whyResult(need: Need, providerVersion: string, result: Result | undefined): string {
  const [pact, provider] = [describePact(need), describeVersion(need.provider, providerVersion)]
  if (!result) return `There is no result for ${pact} from ${provider}.`
  const detail = result.detail ? ` ${result.detail}` : ''
  if (result.outcome === 'partial')
    return `Only part of ${pact} was verified by ${provider}, as by a filtered run.${detail}`
  const check =
    result.method === 'comparison' ? `comparison of ${pact} with the OpenAPI document of` : `verification of ${pact} by`
  return `The ${check} ${provider} ${result.outcome}.${detail}`
}

export function rowsOf(ledger: BlobStore, need: Need, provider: Selection): Promise<Row[]> | Row[] {
  const { hash } = need
  const unknown = { ...need, providerVersion: undefined, result: undefined, outcome: 'unknown' } as const
  if (hash === undefined) return [{ ...unknown, reason: whyNoPact(need) }]
  if (!provider.versions.length) {
    const absence = `No version of ${quoted(provider.name)} ${describeChoice(provider.choice)}`
    return [{ ...unknown, reason: `${absence}, so none has verified ${describePact(need)}.` }]
  }
  return mapCalls(provider.versions, async ({ number }): Promise<Row> => {
    const result = await readResult(ledger, provider.name, number, hash)
    const row = { ...unknown, providerVersion: number, reason: whyResult(need, number, result) }
    return result && result.outcome !== 'partial' ? { ...row, result, outcome: result.outcome } : row
  })
}
