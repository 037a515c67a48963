// From a command line to valid pact files, for `pull` and `serve --broker-url`.
import { mapConcurrently } from '../../base/async.ts'
import { sameBytes, utf8Bytes } from '../../base/bytes.ts'
import { counted } from '../../base/words.ts'
import { unwrapped } from '../../broker/pact-document.ts'
import { pactStem, withExtension } from '../../broker/pact-key.ts'
import { describeProblem, isError } from '../../catalog/problems.ts'
import { memoryStore } from '../../storage/memory.ts'
import { type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import { validateFile } from '../../upload/store-file.ts'
import { printError } from '../output.ts'
import { type Input, UsageError } from '../support/command.ts'
import { patternFilter } from '../support/pattern-filter.ts'
import type { Upload } from '../support/transfer.ts'
import { type Broker, openBroker, textAt } from './client.ts'
import { CONCURRENT_CALLS, findPacts, type Listed, type Wanted } from './find-pacts.ts'
import { BROKER_FILTERS } from './options.ts'

interface Downloaded {
  readonly consumer: string
  readonly provider: string
  readonly bytes: Uint8Array
}

export type FetchedPact = Downloaded & Upload

const SELECTORS: Readonly<Record<string, (name: string) => JsonObject>> = {
  branch: (branch): JsonObject => ({ branch, latest: true }),
  tag: (tag): JsonObject => ({ tag, latest: true }),
  environment: (environment): JsonObject => ({ environment }),
}

function wantedBy(input: Input): Wanted {
  const selectors = Object.entries(SELECTORS).flatMap(([flag, selectorOf]) =>
    input.all(flag).map((name) => {
      if (!name.trim()) throw new UsageError(`--${flag} is empty`)
      return selectorOf(name)
    }),
  )
  if (selectors.length > 1) throw new UsageError('give only one --branch, --tag or --environment')
  const filterOf = (flag: string): Wanted['consumer'] => {
    const passes = patternFilter(input, flag)
    return (name) => name === undefined || passes(name)
  }
  const [consumer, provider] = [filterOf('consumer-name'), filterOf('provider-name')]
  return { selector: selectors[0], providers: input.all('provider-name'), consumer, provider }
}

async function download(broker: Broker, listed: Listed): Promise<Downloaded> {
  const pact = await broker.call(listed.href)
  const party = (role: 'consumer' | 'provider'): string => textAt(pact, role, 'name') ?? listed[role] ?? 'unknown'
  // Without the links, which name the consumer's version, a pact that has not changed is the same file.
  return { consumer: party('consumer'), provider: party('provider'), bytes: utf8Bytes(stringifyJson(unwrapped(pact))) }
}

/** An environment may hold several versions of a consumer, each with its own pact. */
function withKeys(downloaded: readonly Downloaded[], extension: string): FetchedPact[] {
  const pacts: FetchedPact[] = []
  for (const { consumer, provider, bytes } of downloaded) {
    const stem = pactStem(consumer, provider)
    const versions = pacts.filter((pact) => pact.consumer === consumer && pact.provider === provider)
    if (versions.some((version) => sameBytes(version.bytes, bytes))) continue
    if (versions.length === 1) {
      printError(
        `warning Several versions of ${consumer} have different pacts with ${provider}; all are served together`,
      )
    }
    pacts.push({
      consumer,
      provider,
      bytes,
      key: withExtension(versions.length ? `${stem}.${versions.length + 1}` : stem, extension),
    })
  }
  return pacts
}

async function requireValid(pacts: readonly FetchedPact[]): Promise<void> {
  let invalid = 0
  for (const { key, bytes } of pacts) {
    const errors = (await validateFile(memoryStore(), key, bytes)).filter(isError)
    for (const error of errors) printError(`error   ${describeProblem(key, error)}`)
    if (errors.length) invalid++
  }
  if (invalid)
    throw new Error(
      `the broker gave ${counted(invalid, 'invalid pact')}; --consumer-name and --provider-name can leave pacts out`,
    )
}

/** Rejects unless it finds at least one pact, and every one that it finds is valid. */
export async function fetchPacts(input: Input): Promise<{ pacts: FetchedPact[]; from: string }> {
  const wanted = wantedBy(input)
  const broker = openBroker(input)
  const downloaded = await mapConcurrently(await findPacts(broker, wanted), CONCURRENT_CALLS, (listed) =>
    download(broker, listed),
  )
  const chosen = downloaded.filter(({ consumer, provider }) => wanted.consumer(consumer) && wanted.provider(provider))
  if (!chosen.length) {
    const filters = Object.keys(BROKER_FILTERS).flatMap((flag) => input.all(flag).map((value) => ` --${flag} ${value}`))
    throw new Error(`${broker.name} has no pacts${filters.length ? ` for${filters.join('')}` : ''}`)
  }
  const pacts = withKeys(chosen, input.settings.extension)
  await requireValid(pacts)
  return { pacts, from: broker.name }
}
