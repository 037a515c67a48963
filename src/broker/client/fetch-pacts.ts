// From a broker to valid pact files, for `pull` and `serve --broker-url`.
import { mapConcurrently } from '../../base/async.ts'
import { sameBytes, utf8Bytes } from '../../base/bytes.ts'
import { counted } from '../../base/words.ts'
import { describeProblem, isError } from '../../catalog/problems.ts'
import { memoryStore } from '../../storage/memory.ts'
import { stringifyJson } from '../../syntax/json/value.ts'
import type { Upload } from '../../upload/plan.ts'
import { validateFile } from '../../upload/store-file.ts'
import { unwrapped } from '../pact-document.ts'
import { pactStem, withExtension } from '../pact-key.ts'
import { CONCURRENT_CALLS, findPacts, type Listed, partiesFilter, type Wanted } from './find-pacts.ts'
import { type Broker, textAt } from './hal.ts'

export interface FetchedPact extends Upload {
  readonly consumer: string
  readonly provider: string
}

type Downloaded = Omit<FetchedPact, 'key'>

export interface FetchOptions extends Wanted {
  readonly extension: string
  /** Takes a line for each warning, and for each error of a pact. */
  report(line: string): void
}

async function download(broker: Broker, listed: Listed): Promise<Downloaded> {
  const pact = await broker.call(listed.href)
  const party = (role: 'consumer' | 'provider'): string => textAt(pact, role, 'name') ?? listed[role] ?? 'unknown'
  // Without the links, which name the consumer's version, a pact that has not changed is the same file.
  return { consumer: party('consumer'), provider: party('provider'), bytes: utf8Bytes(stringifyJson(unwrapped(pact))) }
}

/** An environment may hold several versions of a consumer, each with its own pact. */
function withKeys(downloaded: readonly Downloaded[], { extension, report }: FetchOptions): FetchedPact[] {
  const pacts: FetchedPact[] = []
  for (const { consumer, provider, bytes } of downloaded) {
    const stem = pactStem(consumer, provider)
    const versions = pacts.filter((pact) => pact.consumer === consumer && pact.provider === provider)
    if (versions.some((version) => sameBytes(version.bytes, bytes))) continue
    if (versions.length === 1)
      report(`warning Several versions of ${consumer} have different pacts with ${provider}; all are served together`)
    const key = withExtension(versions.length ? `${stem}.${versions.length + 1}` : stem, extension)
    pacts.push({ consumer, provider, bytes, key })
  }
  return pacts
}

async function requireValid(pacts: readonly FetchedPact[], { report }: FetchOptions): Promise<void> {
  let invalid = 0
  for (const { key, bytes } of pacts) {
    const errors = (await validateFile(memoryStore(), key, bytes)).filter(isError)
    for (const error of errors) report(`error   ${describeProblem(key, error)}`)
    if (errors.length) invalid++
  }
  const advice = '--consumer-name and --provider-name can leave pacts out'
  if (invalid) throw new Error(`the broker gave ${counted(invalid, 'invalid pact')}; ${advice}`)
}

/** Rejects unless every pact that it finds is valid. */
export async function fetchPacts(broker: Broker, options: FetchOptions): Promise<FetchedPact[]> {
  const listed = await findPacts(broker, options)
  const downloaded = await mapConcurrently(listed, CONCURRENT_CALLS, (one) => download(broker, one))
  const pacts = withKeys(downloaded.filter(partiesFilter(options)), options)
  await requireValid(pacts, options)
  return pacts
}
