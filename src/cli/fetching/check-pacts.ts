// `verify` and `compare` on a broker's pacts: fetch, check, publish.
import { messageOf } from '../../base/log.ts'
import { UsageError } from '../../base/usage-error.ts'
import type { Broker } from '../../broker/client/hal.ts'
import { type PactToVerify, readPact, selectPacts, UnknownProvider } from '../../broker/client/pacts-to-verify.ts'
import { recordVersion } from '../../broker/client/publish-results.ts'
import type { Finding } from '../../verify/check-files.ts'
import type { Checks, Outcome } from '../../verify/outcome.ts'
import { notPublished, publishResults } from '../../verify/publishing/publish.ts'
import { type BrokerSubject, subjectOf } from '../../verify/publishing/subjects.ts'
import { type CheckFlags, finishChecks, runChecks } from '../checks.ts'
import { printError } from '../output.ts'
import { type BrokerCheckFlags, CHOOSING, publishedVersion, refuseFlags, selectionOf } from './check-flags.ts'
import { brokerOf } from './fetch.ts'

/** Only ever read at the broker, since its links are then followed with the broker's credentials. */
async function announcedPact(broker: Broker, url: string, provider: string | undefined): Promise<PactToVerify> {
  const pact = await readPact(broker, broker.own(url))
  if (provider === undefined || provider === pact.provider) return pact
  throw new UsageError(`${pact.name} is a pact with ${pact.provider}, not with ${provider}`)
}

/** Checks the flags at once, and gives the function that fetches what they name. */
export function providerPacts(flags: BrokerCheckFlags): (broker: Broker) => Promise<PactToVerify[]> {
  const { webhookCallbackUrl: url, providerName } = flags
  if (url !== undefined) {
    refuseFlags(flags, CHOOSING, 'cannot be combined with --webhook-callback-url, which names one pact')
    return async (broker) => [await announcedPact(broker, url, providerName)]
  }
  const selection = selectionOf(flags)
  return (broker) =>
    selectPacts(broker, selection).catch((error: unknown) => {
      if (!(error instanceof UnknownProvider)) throw error
      if (flags.ignoreNoPactsError) return []
      throw new Error(`${error.message} If it has no consumer yet, give --ignore-no-pacts-error.`)
    })
}

interface BrokerRun {
  readonly command: string
  readonly broker: Broker
  readonly subjects: readonly BrokerSubject[]
  /** Whose pacts were asked for. */
  readonly owner: string
  /** What the broker must know before it is given results. */
  prepare?(): Promise<void>
}

export async function checkBrokerPacts(run: BrokerRun, flags: BrokerCheckFlags & CheckFlags): Promise<void> {
  const { command, broker, subjects, owner, prepare } = run
  if (!subjects.length) {
    const none = `${broker.name} has no pacts to check for ${owner}`
    if (!flags.ignoreNoPactsError) throw new Error(`${none}; --ignore-no-pacts-error allows that`)
    printError(none)
    return finishChecks(command, [], flags)
  }
  // These two filters leave out whole pacts, which then get no result.
  const chosen = subjects.filter(
    ({ pact }) =>
      (flags.filterConsumer?.includes(pact.consumer) ?? true) &&
      (flags.filterProvider?.includes(pact.provider) ?? true),
  )
  async function publish(findings: readonly Finding[]): Promise<Outcome[]> {
    try {
      await prepare?.()
    } catch (error) {
      return [notPublished(broker.name, messageOf(error))]
    }
    return publishResults({ broker, buildUrl: flags.buildUrl, tell: printError }, chosen, findings)
  }
  await runChecks(command, { name: broker.name, subjects }, flags, flags.publish ? publish : undefined)
}

/** Replays a broker's pacts against the provider. */
export async function verifyBrokerPacts(flags: BrokerCheckFlags & CheckFlags, checks: Checks): Promise<void> {
  const [fetchPacts, version, broker] = [providerPacts(flags), publishedVersion(flags), brokerOf(flags)]
  const pacts = await fetchPacts(broker)
  const against = version && { version: version.number, method: 'replay' as const }
  const subjects = await Promise.all(pacts.map((pact) => subjectOf(pact, checks, against)))
  const prepare = async (): Promise<void> => version && pacts[0] && recordVersion(broker, pacts[0].document, version)
  await checkBrokerPacts({ command: 'verify', broker, subjects, owner: flags.providerName ?? '', prepare }, flags)
}
