// From the pacts that are live in an environment to a catalog.
import { utf8Bytes } from '../base/bytes.ts'
import { groupBy } from '../base/groups.ts'
import { pactIn } from '../broker/pact-document.ts'
import { pactStem } from '../broker/pact-key.ts'
import { Catalog } from '../catalog/catalog.ts'
import { environmentPrefix } from '../catalog/environment-key.ts'
import type { FileState } from '../catalog/file-state.ts'
import { loadStore } from '../catalog/loading/load.ts'
import { entriesIn, entryId } from '../ledger/content.ts'
import type { PactContent } from '../ledger/records.ts'
import { memoryStore } from '../storage/memory.ts'
import { entriesOf, isArray, type Json, objectOf, stringifyJson } from '../syntax/json/value.ts'

export interface Live {
  /** Those of one consumer are in the order in which they went live. */
  readonly pacts: readonly PactContent[]
  /** A sentence for each pact that the ledger cannot tell. */
  readonly unknown: readonly string[]
}

const NOTHING_LIVE = 'No consumer version with a pact is deployed or released there.'

/** The same for two readings that give the same catalog. */
export const signatureOf = ({ pacts, unknown }: Live): string =>
  JSON.stringify([pacts.map(({ hash }) => hash), unknown])

export async function catalogOfLive(environment: string, { pacts, unknown }: Live): Promise<Catalog> {
  const prefix = environmentPrefix(environment)
  const store = memoryStore()
  for (const [stem, versions] of groupBy(pacts, ({ consumer, provider }) => pactStem(consumer, provider))) {
    // The latest has the key that sorts first, so it wins a tie, and its ids outlast a deployment.
    for (const [age, bytes] of withoutRepeats(versions.reverse()).entries()) {
      await store.put(`${prefix}${stem}${age ? `~${String(age).padStart(3, '0')}` : ''}.json`, bytes)
    }
  }
  const files = await loadStore(store, 'json')
  // As errors of files, these reach every miss.
  for (const [index, sentence] of (pacts.length || unknown.length ? unknown : [NOTHING_LIVE]).entries()) {
    const key = unknown.length ? `${prefix}unknown-${index + 1}` : prefix
    files.set(key, absentFile(key, sentence))
  }
  return new Catalog(files)
}

/** Each pact without what an earlier one has too. A repeat would never answer, and would make a message ambiguous. */
function withoutRepeats(versions: readonly PactContent[]): Uint8Array[] {
  if (versions.length === 1) return versions.map(({ bytes }) => bytes)
  const seen = new Set<string>()
  return versions.map(({ bytes }) => {
    const pact = pactIn(bytes) ?? {}
    const repeats = new Set<Json>(entriesIn(pact).filter((entry) => seen.has(entryId(entry))))
    for (const entry of entriesIn(pact)) seen.add(entryId(entry))
    if (!repeats.size) return bytes
    const rest = (value: Json): Json => (isArray(value) ? value.filter((entry) => !repeats.has(entry)) : value)
    return utf8Bytes(stringifyJson(objectOf(entriesOf(pact).map(([name, value]) => [name, rest(value)]))))
  })
}

function absentFile(key: string, sentence: string): FileState {
  const error = { severity: 'error', place: '', message: sentence.replace(/\.$/, '') } as const
  return { key, etag: '', size: 0, served: undefined, error, refers: undefined }
}
