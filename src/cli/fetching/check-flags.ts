// The flags by which `verify` and `compare` take pacts from a broker and publish results to it.
import type { Command } from 'commander'
import { httpUrl } from '../../base/http-client.ts'
import { UsageError } from '../../base/usage-error.ts'
import { consumerVersionSelector } from '../../broker/client/find-pacts.ts'
import type { Selection } from '../../broker/client/pacts-to-verify.ts'
import type { ProviderVersion } from '../../broker/client/publish-results.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { isArray, isObject, type JsonObject } from '../../syntax/json/value.ts'
import type { Filters } from '../../verify/filters.ts'
import { notEmpty, repeatable } from '../flags.ts'
import { type AccessFlags, addAccessFlags, addSelectorFlags, namedSelectors, type SelectorFlags } from './flags.ts'

export interface BrokerCheckFlags extends AccessFlags, SelectorFlags, Filters {
  readonly providerName?: string
  readonly consumerVersionSelectors?: string[]
  readonly enablePending?: boolean
  readonly includeWipPactsSince?: string
  readonly webhookCallbackUrl?: string
  readonly ignoreNoPactsError?: boolean
  readonly publish?: boolean
  readonly providerVersion?: string
  readonly providerBranch?: string
  readonly providerTags?: string[]
  readonly buildUrl?: string
}

type Name = keyof BrokerCheckFlags

/** Those that ask the broker to choose pacts. */
export const CHOOSING: readonly Name[] = [
  'branch',
  'tag',
  'environment',
  'consumerVersionSelectors',
  'enablePending',
  'includeWipPactsSince',
]
export const OF_PROVIDER: readonly Name[] = ['providerName', 'providerVersion', 'providerBranch', 'providerTags']
const OF_BROKER: readonly Name[] = ['brokerUrl', 'user', 'token', 'webhookCallbackUrl', 'ignoreNoPactsError', 'publish']

export function addBrokerCheckFlags(command: Command): Command {
  addAccessFlags(command).option('-n, --provider-name <NAME>', "This provider's pacts, in place of a PATH", notEmpty)
  return addSelectorFlags(command)
    .option('--consumer-version-selectors <JSON>', 'Those that this selector chooses; repeatable', repeatable)
    .option('--enable-pending', 'A pact that this provider branch has never passed does not fail the run')
    .option('--include-wip-pacts-since <DATE>', 'Also, as pending, unverified pacts published since then', notEmpty)
    .option('--webhook-callback-url <URL>', 'Only the pact at this address of the broker, as a webhook gives it')
    .option('--ignore-no-pacts-error', 'Succeed when the broker has no pact to give')
    .optionsGroup('Publishing:')
    .option('--publish', "Send each pact's result to the broker")
    .option('--provider-version <VERSION>', 'The version that the results are for', notEmpty)
    .option('--provider-branch <NAME>', "That version's branch", notEmpty)
    .option('--provider-tags <TAGS>', "That version's tags, with commas between them; repeatable", repeatable)
    .option('--build-url <URL>', 'The build that the results come from', notEmpty)
}

/** Refuses a flag that would be ignored. `why` completes a sentence that begins with it. */
export function refuseFlags<Flags>(flags: Flags, names: readonly (keyof Flags & string)[], why: string): void {
  const given = names.find((name) => flags[name] !== undefined)
  if (given) throw new UsageError(`--${given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${why}`)
}

/** Refuses what cannot work with the pacts' source, before anything is sent. */
export function checkSource(paths: readonly string[], flags: BrokerCheckFlags): void {
  if (paths.length) {
    const names: Name[] = [...OF_BROKER, ...CHOOSING, ...OF_PROVIDER, 'buildUrl']
    refuseFlags(flags, names, "is for a broker's pacts, and cannot be combined with a PATH")
  }
  if (flags.webhookCallbackUrl !== undefined) httpUrl(flags.webhookCallbackUrl, '--webhook-callback-url')
  if (flags.publish) {
    const why = 'cannot be combined with --publish, since a result stands for a whole pact'
    refuseFlags(flags, ['filterDescription', 'filterState', 'filterNoState'], why)
  }
}

const tagsOf = ({ providerTags = [] }: BrokerCheckFlags): string[] =>
  providerTags.flatMap((tags) => tags.split(',').map((tag) => tag.trim())).filter(Boolean)

/** The version to publish results for; undefined without `--publish`. */
export function publishedVersion(flags: BrokerCheckFlags): ProviderVersion | undefined {
  if (!flags.publish) return undefined
  if (flags.providerVersion === undefined) throw new UsageError('--publish needs --provider-version')
  return { number: flags.providerVersion, branch: flags.providerBranch, tags: tagsOf(flags) }
}

function selectorsIn(text: string): readonly JsonObject[] {
  const json = tryParseJson(text)
  const selectors = isArray(json) ? json : [json]
  if (selectors.length && selectors.every(isObject)) return selectors
  throw new UsageError('--consumer-version-selectors must be a JSON object, such as {"mainBranch":true}')
}

export function selectionOf(flags: BrokerCheckFlags): Selection {
  const { providerName: provider, providerBranch: branch, includeWipPactsSince: since } = flags
  if (provider === undefined)
    throw new UsageError("name a PATH, or a broker's pacts by --provider-name or --webhook-callback-url")
  const tags = tagsOf(flags)
  if (since !== undefined && !(/^\d{4}-\d\d-\d\d(?:T|$)/.test(since) && Number.isFinite(Date.parse(since))))
    throw new UsageError('--include-wip-pacts-since must be a date, such as 2025-01-31')
  if (since !== undefined && branch === undefined && !tags.length)
    throw new UsageError('--include-wip-pacts-since needs --provider-branch or --provider-tags')
  const selectors = [
    ...namedSelectors(flags).map(consumerVersionSelector),
    ...(flags.consumerVersionSelectors ?? []).flatMap(selectorsIn),
  ]
  return { provider, selectors, branch, tags, withPending: flags.enablePending ?? false, workInProgressSince: since }
}
