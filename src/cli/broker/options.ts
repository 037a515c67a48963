// The flags that `pull` and `serve` share. `serve` loads this on every start, so it imports no code.
import type { Option } from '../support/command.ts'

export const FETCH_OPTIONS: Readonly<Record<string, Option>> = {
  'broker-url': {
    short: 'b',
    placeholder: 'URL',
    help: 'Fetch pacts from this Pact Broker; else PACT_BROKER_BASE_URL',
  },
  user: {
    placeholder: 'USER:PASSWORD',
    help: 'Basic credentials for fetching pacts; for a broker, else PACT_BROKER_USERNAME and _PASSWORD',
  },
  token: {
    short: 't',
    placeholder: 'TOKEN',
    help: 'A bearer token for fetching pacts; for a broker, else PACT_BROKER_TOKEN',
  },
  'insecure-tls': { help: 'Accept any TLS certificate when fetching pacts' },
}

export const BROKER_FILTERS: Readonly<Record<string, Option>> = {
  'consumer-name': { placeholder: 'REGEX', help: "Only the broker's pacts whose consumer matches; repeatable" },
  'provider-name': { placeholder: 'REGEX', help: "Only the broker's pacts whose provider matches; repeatable" },
  branch: { placeholder: 'NAME', help: "The broker's latest pacts from this consumer branch" },
  tag: { placeholder: 'NAME', help: "The broker's latest pacts with this tag" },
  environment: { placeholder: 'NAME', help: "The broker's pacts that are deployed or released to this environment" },
}
