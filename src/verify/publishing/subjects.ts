import { utf8Bytes } from '../../base/bytes.ts'
import type { PactToVerify } from '../../broker/client/pacts-to-verify.ts'
import { unwrapped } from '../../broker/pact-document.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { loadStore } from '../../catalog/loading/load.ts'
import { memoryStore } from '../../storage/memory.ts'
import { stringifyJson } from '../../syntax/json/value.ts'
import type { Subject } from '../check-files.ts'

/** A broker's pact, with the provider version that it is checked against. */
export interface BrokerSubject extends Subject {
  readonly pact: PactToVerify
  /** Undefined when there is no result to publish. */
  readonly against?: Against | undefined
}

export interface Against {
  readonly version: string
  /** Whether the provider answers the requests, or its OpenAPI document is compared with them. */
  readonly method: 'replay' | 'comparison'
}

const KEY = 'pact.json'

/** A pact that cannot be read gives a subject too, whose outcome is an error. */
export async function subjectOf(
  pact: PactToVerify,
  checks: Subject['checks'],
  against?: Against,
): Promise<BrokerSubject> {
  const store = memoryStore()
  await store.put(KEY, utf8Bytes(stringifyJson(unwrapped(pact.document))))
  const state = (await loadStore(store, 'json')).get(KEY) as FileState
  const { name, pending, notices } = pact
  return { name, state, checks, pending, notices, pact, against }
}
