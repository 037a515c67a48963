import type { Command } from 'commander'
import { repeatable } from '../flags.ts'

export interface FetchFlags {
  readonly brokerUrl?: string
  readonly user?: string
  readonly token?: string
  readonly insecureTls?: boolean
  readonly consumerName?: string[]
  readonly providerName?: string[]
  readonly branch?: string[]
  readonly tag?: string[]
  readonly environment?: string[]
}

export const addFetchFlags = (command: Command): Command =>
  command
    .optionsGroup('Fetching pacts:')
    .option('-b, --broker-url <URL>', 'Fetch pacts from this Pact Broker; else PACT_BROKER_BASE_URL')
    .option('--user <USER:PASSWORD>', 'Basic credentials; for a broker, else PACT_BROKER_USERNAME and _PASSWORD')
    .option('-t, --token <TOKEN>', 'A bearer token; for a broker, else PACT_BROKER_TOKEN')
    .option('--insecure-tls', 'Accept any TLS certificate')
    .optionsGroup("Choosing among a broker's pacts:")
    .option('--consumer-name <REGEX>', 'Only those whose consumer matches; repeatable', repeatable)
    .option('--provider-name <REGEX>', 'Only those whose provider matches; repeatable', repeatable)
    .option('--branch <NAME>', 'The latest from this consumer branch', repeatable)
    .option('--tag <NAME>', 'The latest with this tag', repeatable)
    .option('--environment <NAME>', 'Those deployed or released to this environment', repeatable)

/** The flags that choose among a broker's pacts, each with its value. */
export function choicesIn({ consumerName, providerName, branch, tag, environment }: FetchFlags): string[] {
  const given = { 'consumer-name': consumerName, 'provider-name': providerName, branch, tag, environment }
  return Object.entries(given).flatMap(([flag, values = []]) => values.map((value) => `--${flag} ${value}`))
}
