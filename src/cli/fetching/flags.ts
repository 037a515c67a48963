import type { Command } from 'commander'
import { UsageError } from '../../base/usage-error.ts'
import type { NamedSelector } from '../../broker/client/find-pacts.ts'
import { repeatable } from '../flags.ts'

export interface AccessFlags {
  readonly brokerUrl?: string
  readonly user?: string
  readonly token?: string
  readonly insecureTls?: boolean
}

export interface SelectorFlags {
  readonly branch?: string[]
  readonly tag?: string[]
  readonly environment?: string[]
}

export interface FetchFlags extends AccessFlags, SelectorFlags {
  readonly consumerName?: string[]
  readonly providerName?: string[]
}

export const addAccessFlags = (command: Command): Command =>
  command
    .optionsGroup('Fetching pacts:')
    .option('-b, --broker-url <URL>', 'Fetch pacts from this Pact Broker; else PACT_BROKER_BASE_URL')
    .option('--user <USER:PASSWORD>', 'Basic credentials; for a broker, else PACT_BROKER_USERNAME and _PASSWORD')
    .option('-t, --token <TOKEN>', 'A bearer token; for a broker, else PACT_BROKER_TOKEN')
    .option('--insecure-tls', 'Accept any TLS certificate')
    .optionsGroup("Choosing among a broker's pacts:")

export const addSelectorFlags = (command: Command): Command =>
  command
    .option('--branch <NAME>', 'The latest from this consumer branch', repeatable)
    .option('--tag <NAME>', 'The latest with this tag', repeatable)
    .option('--environment <NAME>', 'Those deployed or released to this environment', repeatable)

export function addFetchFlags(command: Command): Command {
  addAccessFlags(command)
    .option('--consumer-name <REGEX>', 'Only those whose consumer matches; repeatable', repeatable)
    .option('--provider-name <REGEX>', 'Only those whose provider matches; repeatable', repeatable)
  return addSelectorFlags(command)
}

export function namedSelectors(flags: SelectorFlags): NamedSelector[] {
  const kinds = ['branch', 'tag', 'environment'] as const
  const selectors = kinds.flatMap((by) => (flags[by] ?? []).map((name) => ({ by, name })))
  const empty = selectors.find(({ name }) => !name.trim())
  if (empty) throw new UsageError(`--${empty.by} is empty`)
  return selectors
}

/** The flags that choose among a broker's pacts, each with its value. */
export function choicesIn({ consumerName, providerName, branch, tag, environment }: FetchFlags): string[] {
  const given = { 'consumer-name': consumerName, 'provider-name': providerName, branch, tag, environment }
  return Object.entries(given).flatMap(([flag, values = []]) => values.map((value) => `--${flag} ${value}`))
}
