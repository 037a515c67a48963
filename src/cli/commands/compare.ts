import { readFileSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { messageOf } from '../../base/log.ts'
import { UsageError } from '../../base/usage-error.ts'
import { pactsToCompare, publishDocument } from '../../broker/client/documents.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { readOpenApi } from '../../verify/compare/openapi-file.ts'
import type { Checks } from '../../verify/outcome.ts'
import { subjectOf } from '../../verify/publishing/subjects.ts'
import { addCheckFlags, type CheckFlags, checkPaths } from '../checks.ts'
import {
  addBrokerCheckFlags,
  type BrokerCheckFlags,
  CHOOSING,
  checkSource,
  OF_PROVIDER,
  publishedVersion,
  refuseFlags,
} from '../fetching/check-flags.ts'
import { checkBrokerPacts, providerPacts } from '../fetching/check-pacts.ts'
import { brokerOf } from '../fetching/fetch.ts'
import { namedSelectors } from '../fetching/flags.ts'
import { notEmpty } from '../flags.ts'
import { printError, printWarning } from '../output.ts'

interface CompareFlags extends CheckFlags, BrokerCheckFlags {
  readonly openapi?: string
  readonly consumerName?: string
  readonly consumerVersion?: string
}

async function openDocument(path: string): Promise<{ document: JsonObject; checks: Checks }> {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats || stats.isDirectory()) throw new UsageError(`--openapi ${path} is not a file`)
  const document = readOpenApi(path, readFileSync(path), printWarning)
  const { createComparison } = await import('../../verify/compare/comparator.ts')
  const checks = await createComparison(document).catch((error: unknown) => {
    throw new Error(`${path} cannot be used: ${messageOf(error)}`)
  })
  return { document, checks }
}

/** A provider's pipeline: its document against its consumers' pacts. */
async function compareForProvider(path: string, flags: CompareFlags): Promise<void> {
  const [fetchPacts, version, broker] = [providerPacts(flags), publishedVersion(flags), brokerOf(flags)]
  const { providerName: owner = '' } = flags
  if (version && !owner) throw new UsageError('--publish needs --provider-name, to say whose document it is')
  const { document, checks } = await openDocument(path)
  // First, so that a consumer who publishes meanwhile either finds the document or is among the pacts.
  if (version) {
    await publishDocument(broker, owner, version, document)
    printError(`Published the document of ${owner} ${version.number}`)
  }
  const against = version && { version: version.number, method: 'comparison' as const }
  const subjects = await Promise.all((await fetchPacts(broker)).map((pact) => subjectOf(pact, checks, against)))
  await checkBrokerPacts({ command: 'compare', broker, subjects, owner }, flags)
}

/** A consumer's pipeline: its pacts against the documents that its providers have published. */
async function compareForConsumer(flags: CompareFlags): Promise<void> {
  const { consumerName: consumer, consumerVersion: version } = flags
  if (consumer === undefined || version === undefined)
    throw new UsageError("give --openapi, or --consumer-name and --consumer-version to use the providers' documents")
  const choosing = CHOOSING.filter((name) => name !== 'environment')
  refuseFlags(flags, [...OF_PROVIDER, ...choosing, 'webhookCallbackUrl'], 'needs --openapi')
  const [environments, broker] = [namedSelectors(flags).map(({ name }) => name), brokerOf(flags)]
  const listed = await pactsToCompare(broker, consumer, version, environments)
  const { counterpartSubjects } = await import('../../verify/publishing/counterparts.ts')
  const subjects = await counterpartSubjects(broker, listed)
  await checkBrokerPacts({ command: 'compare', broker, subjects, owner: `${consumer} ${version}` }, flags)
}

async function compare(paths: string[], flags: CompareFlags): Promise<void> {
  checkSource(paths, flags)
  if (flags.openapi === undefined) {
    if (paths.length) throw new UsageError('a PATH needs --openapi, the document to compare it with')
    return compareForConsumer(flags)
  }
  refuseFlags(flags, ['consumerName', 'consumerVersion'], 'cannot be combined with --openapi')
  if (!paths.length) return compareForProvider(flags.openapi, flags)
  await checkPaths('compare', paths, flags, (await openDocument(flags.openapi)).checks)
}

export function define(command: Command): void {
  command.option('--openapi <FILE>', "The provider's Swagger 2 or OpenAPI 3 document, in JSON or YAML")
  addBrokerCheckFlags(command)
    .optionsGroup('For a consumer, with the documents in the broker in place of --openapi:')
    .option('--consumer-name <NAME>', 'The consumer whose published pacts to compare', notEmpty)
    .option('--consumer-version <VERSION>', "Its version; --environment then chooses the providers' versions", notEmpty)
  addCheckFlags(command).action(compare)
}
