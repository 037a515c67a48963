// A consumer version's pacts, each against the documents of the provider versions that it will meet.
import { mapConcurrently } from '../../base/async.ts'
import { utf8Bytes } from '../../base/bytes.ts'
import { messageOf } from '../../base/log.ts'
import type { Counterpart, PactToCompare } from '../../broker/client/documents.ts'
import { CONCURRENT_CALLS } from '../../broker/client/find-pacts.ts'
import type { Broker } from '../../broker/client/hal.ts'
import { type PactToVerify, readPact } from '../../broker/client/pacts-to-verify.ts'
import { type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import { createComparison } from '../compare/comparator.ts'
import { readOpenApi } from '../compare/openapi-file.ts'
import { type Checks, skipped, type Verdict } from '../outcome.ts'
import { type BrokerSubject, subjectOf } from './subjects.ts'

/** The document is read as a file is, since the broker takes it as it comes. */
async function comparisonWith(document: JsonObject): Promise<Checks | Verdict> {
  try {
    return await createComparison(readOpenApi('its document', utf8Bytes(stringifyJson(document)), () => undefined))
  } catch (error) {
    return { result: 'error', reason: `the provider's document cannot be used: ${messageOf(error)}` }
  }
}

async function subjectAgainst(broker: Broker, pact: PactToVerify, counterpart: Counterpart): Promise<BrokerSubject> {
  const { number: version, description, documentHref } = counterpart
  const named = { ...pact, name: `${pact.consumer} against ${pact.provider} ${version} (${description})` }
  if (!documentHref)
    return subjectOf(named, skipped('that version has no OpenAPI document, so it must verify the pact itself'))
  const checks = await comparisonWith(await broker.call(documentHref))
  return subjectOf(named, checks, { version, method: 'comparison' })
}

export async function counterpartSubjects(broker: Broker, listed: readonly PactToCompare[]): Promise<BrokerSubject[]> {
  const lists = await mapConcurrently(listed, CONCURRENT_CALLS, async ({ href, counterparts }) => {
    const pact = await readPact(broker, href)
    if (counterparts.length) return Promise.all(counterparts.map((one) => subjectAgainst(broker, pact, one)))
    const named = { ...pact, name: `${pact.consumer} against ${pact.provider}` }
    return [await subjectOf(named, skipped('no version of the provider is live, or on its main branch'))]
  })
  return lists.flat()
}
