import type { Command } from 'commander'
import { decodedBody } from '../../adapters/node/decode.ts'
import { send } from '../../adapters/node/send.ts'
import { httpUrl, type Send } from '../../base/http-client.ts'
import { UsageError } from '../../base/usage-error.ts'
import { basicIn } from '../../syntax/http/authorization.ts'
import type { Checks } from '../../verify/outcome.ts'
import { type Header, type Provider, replacesHeader } from '../../verify/replay/provider.ts'
import { createReplay } from '../../verify/replay/replay.ts'
import type { StateEndpoint } from '../../verify/replay/states.ts'
import { addCheckFlags, type CheckFlags, checkPaths } from '../checks.ts'
import { addBrokerCheckFlags, type BrokerCheckFlags, checkSource } from '../fetching/check-flags.ts'
import { verifyBrokerPacts } from '../fetching/check-pacts.ts'
import { repeatable } from '../flags.ts'

interface VerifyFlags extends CheckFlags, BrokerCheckFlags {
  readonly providerUrl?: string
  readonly messageUrl?: string
  readonly header?: string[]
  readonly safeMethods?: boolean
  readonly timeout?: string
  readonly stateChangeUrl?: string
  readonly stateChangeTeardown?: boolean
  readonly stateChangeAsQuery?: boolean
}

const HEADER = /^([\w!#$%&'*+.^`|~-]+)\s*[:=]([^\p{Cc}]*)$/u
const LONGEST_TIMEOUT_SECONDS = 86_400

function senderOf({ timeout = '30', insecureTls }: VerifyFlags): Send {
  const seconds = /^\d*\.?\d+$/.test(timeout.trim()) ? Number(timeout) : 0
  if (!seconds || seconds > LONGEST_TIMEOUT_SECONDS)
    throw new UsageError('--timeout must be more than 0 seconds, and at most a day')
  return (url, sending) => send(url, { ...sending, timeoutMilliseconds: Math.ceil(seconds * 1000) }, insecureTls)
}

function headerOf(text: string, index: number): Header {
  const [, name, value = ''] = HEADER.exec(text.trim()) ?? []
  // The text is not quoted, since it may be a bare secret.
  if (!name) throw new UsageError(`--header number ${index + 1} must be written "Name: value", on one line`)
  return [name, value.trim()]
}

function providerAt(given: string | undefined, flag: string, flags: VerifyFlags): Provider | undefined {
  if (given === undefined) return undefined
  const url = httpUrl(given, flag)
  const headers = (flags.header ?? []).map(headerOf)
  const login = basicIn(url)
  if (login && !replacesHeader(headers, 'Authorization')) headers.push(['Authorization', login])
  return { url, headers, send: senderOf(flags), decodedBody }
}

function endpointOf(flags: VerifyFlags): StateEndpoint | undefined {
  const { stateChangeUrl: url, stateChangeTeardown: teardown, stateChangeAsQuery: asQuery } = flags
  if (url !== undefined) return { url: httpUrl(url, '--state-change-url'), send: senderOf(flags), teardown, asQuery }
  if (!teardown && !asQuery) return undefined
  throw new UsageError(`--state-change-${teardown ? 'teardown' : 'as-query'} needs --state-change-url`)
}

function replayOf(flags: VerifyFlags): Checks {
  const provider = providerAt(flags.providerUrl, '--provider-url', flags)
  const producer = providerAt(flags.messageUrl, '--message-url', flags)
  if (!provider && !producer) throw new UsageError('name the provider by --provider-url, --message-url or both')
  if (provider?.url.search) throw new UsageError('--provider-url cannot have a query')
  return createReplay({ provider, producer, endpoint: endpointOf(flags), onlySafe: flags.safeMethods ?? false })
}

async function verify(paths: string[], flags: VerifyFlags): Promise<void> {
  const checks = replayOf(flags)
  checkSource(paths, flags)
  await (paths.length ? checkPaths('verify', paths, flags, checks) : verifyBrokerPacts(flags, checks))
}

export function define(command: Command): void {
  command
    .optionsGroup('Provider:')
    .option('--provider-url <URL>', "The real provider; each contract's path is added to this")
    .option('--message-url <URL>', "POST here to ask the provider for each message, as Pact's verifier does")
    .option('-H, --header <NAME:VALUE>', "Send this in place of the contract's own header; repeatable", repeatable)
    .option('--safe-methods', 'Send only GET, HEAD and OPTIONS, and skip the other interactions')
    .option('--timeout <SECONDS>', 'The longest to wait for each whole response (default 30)')
    .optionsGroup('States:')
    .option('-s, --state-change-url <URL>', 'POST each provider state here before its interaction')
    .option('--state-change-teardown', 'Also POST each state afterwards, with the action "teardown"')
    .option('--state-change-as-query', 'Send the state in the query rather than as JSON')
  addCheckFlags(addBrokerCheckFlags(command)).action(verify)
}
