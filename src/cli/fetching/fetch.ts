// Fetches what the flags name, or else the variables that Pact's own tools read.
import { send } from '../../adapters/node/send.ts'
import { authorized, httpUrl, type Send, sendFollowing, shownUrl } from '../../base/http-client.ts'
import { UsageError } from '../../base/usage-error.ts'
import { counted } from '../../base/words.ts'
import { type FetchedPact, type FetchOptions, fetchPacts } from '../../broker/client/fetch-pacts.ts'
import { type Broker, openBroker } from '../../broker/client/hal.ts'
import { basic, basicIn } from '../../syntax/http/authorization.ts'
import { printError } from '../output.ts'
import { type AccessFlags, choicesIn, type FetchFlags, namedSelectors } from './flags.ts'

function senderOf({ insecureTls }: AccessFlags): Send {
  return (url, sending) => send(url, sending, insecureTls)
}

function bearer(token: string, source: string): string {
  if (/^[!-~]+$/.test(token.trim())) return `Bearer ${token.trim()}`
  throw new UsageError(`${source} must be printable ASCII without spaces`)
}

/** The Authorization header that `--user` or `--token` asks for. */
function flaggedAuthorization({ user, token }: AccessFlags, defaultPassword = ''): string | undefined {
  if (user && token) throw new UsageError('--user and --token cannot be combined')
  if (token) return bearer(token, '--token')
  return user ? basic(user.includes(':') ? user : `${user}:${defaultPassword}`) : undefined
}

function brokerAuthorization(flags: AccessFlags, url: URL): string | undefined {
  const { PACT_BROKER_TOKEN: token, PACT_BROKER_USERNAME: user, PACT_BROKER_PASSWORD: password = '' } = process.env
  const given = flaggedAuthorization(flags, password) ?? basicIn(url)
  if (given) return given
  if (token) return bearer(token, 'PACT_BROKER_TOKEN')
  return user ? basic(`${user}:${password}`) : undefined
}

export function brokerOf(flags: AccessFlags): Broker {
  const { PACT_BROKER_BASE_URL: preset, PACT_BROKER_HTTP_RETRIES: attempts } = process.env
  const given = flags.brokerUrl ?? preset
  if (!given) throw new UsageError('name the Pact Broker by --broker-url or PACT_BROKER_BASE_URL')
  const url = httpUrl(given.trim(), flags.brokerUrl ? '--broker-url' : 'PACT_BROKER_BASE_URL')
  if (attempts && !/^\d{1,3}$/.test(attempts)) throw new UsageError('PACT_BROKER_HTTP_RETRIES must be a whole number')
  return openBroker(url, brokerAuthorization(flags, url), senderOf(flags), attempts ? Number(attempts) : undefined)
}

function selectorOf(flags: FetchFlags): FetchOptions['selector'] {
  const [selector, another] = namedSelectors(flags)
  if (another) throw new UsageError('give only one --branch, --tag or --environment')
  return selector
}

/** Finding no pact is an error. `tell` takes the line that says how many there were. */
export async function fromBroker(flags: FetchFlags, extension: string, tell = printError): Promise<FetchedPact[]> {
  const { consumerName: consumers, providerName: providers } = flags
  const [selector, broker, choices] = [selectorOf(flags), brokerOf(flags), choicesIn(flags).join(' ')]
  const pacts = await fetchPacts(broker, { selector, consumers, providers, extension, report: printError })
  if (!pacts.length) throw new Error(`${broker.name} has no pacts${choices && ` for ${choices}`}`)
  tell(`Fetched ${counted(pacts.length, 'pact')} from ${broker.name}`)
  return pacts
}

/** GETs a file, following redirects. The credentials go only to the origin of `url`. */
export async function fromUrl(flags: FetchFlags, url: URL): Promise<Uint8Array> {
  const headers = { Accept: 'application/hal+json, application/json, */*' }
  const received = await sendFollowing(authorized(senderOf(flags), url, flaggedAuthorization(flags)), url, { headers })
  if (received.status !== 200) throw new Error(`${shownUrl(received.url)} answered ${received.status}`)
  return received.body
}
