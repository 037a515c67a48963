// Makes valid pacts the ones that are served for their consumer and provider.

import { Refusal } from '../api/refusal.ts'
import { sleep } from '../base/async.ts'
import { sameBytes, utf8Bytes } from '../base/bytes.ts'
import { LIMITS, LimitError } from '../base/limits.ts'
import { quoted } from '../base/words.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { GivenPact } from '../ledger/publishing.ts'
import type { BlobStore, StoredBlob } from '../storage/blob-store.ts'
import { type JsonObject, stringifyJson } from '../syntax/json/value.ts'
import { mergePacts, noteIn, pactIn, unwrapped, withNote } from './pact-document.ts'
import { type Displaced, type PartiesFile, rivalsOf, setAside } from './rivals.ts'

export interface Publication {
  readonly consumer: string
  readonly provider: string
  readonly key: string
  readonly consumerVersion: string
  readonly pact: JsonObject
  /** Adds to what the same consumer version has published. */
  readonly merge: boolean
  readonly warnings: readonly string[]
}

const ATTEMPTS = 30

function merged(earlier: JsonObject, { key, pact }: Publication): JsonObject {
  const whole = mergePacts(earlier, pact)
  if (whole) return whole
  const detail = `The pact cannot be merged into ${key}, because only one of them follows version 4 of the specification.`
  throw new Refusal(409, 'Cannot merge', detail)
}

function limited(pact: JsonObject, key: string): Uint8Array {
  const bytes = utf8Bytes(stringifyJson(pact))
  if (bytes.length > LIMITS.contractFileBytes) throw new LimitError('contractFileBytes', `The merged pact ${key}`)
  return bytes
}

function bytesOver(before: StoredBlob | undefined, publication: Publication, mark?: string): Uint8Array {
  const { key, pact, merge, consumerVersion } = publication
  const earlier = merge && before ? pactIn(before.bytes) : undefined
  const whole = earlier && noteIn(earlier).number === consumerVersion ? merged(earlier, publication) : pact
  return limited(withNote(whole, consumerVersion, mark), key)
}

/** The ledger merges on its own, since it still has a version's pact when another version is being served. */
export function forLedger(publication: Publication): GivenPact {
  const over = (earlier: Uint8Array): JsonObject => {
    const whole = unwrapped(merged(pactIn(earlier) ?? {}, publication))
    limited(whole, publication.key)
    return whole
  }
  return {
    provider: publication.provider,
    pact: unwrapped(publication.pact),
    over: publication.merge ? over : undefined,
  }
}

async function write(store: BlobStore, publication: Publication, mark: string | undefined): Promise<void> {
  const { key } = publication
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const before = await store.get(key)
    const bytes = bytesOver(before, publication, mark)
    if (before && sameBytes(before.bytes, bytes)) return
    if (await store.put(key, bytes, { etag: before?.etag ?? null })) return
    await sleep(Math.random() * 10 * attempt)
  }
  throw new Refusal(503, 'Too many writers', `Others kept changing ${key}; publish again.`)
}

function requireOwnKey(files: readonly PartiesFile[], { key, consumer, provider }: Publication): void {
  const taken = files.find((file) => file.key === key && (file.consumer !== consumer || file.provider !== provider))
  if (!taken) return
  const parties = `${quoted(taken.consumer ?? '')} with ${quoted(taken.provider ?? '')}`
  throw new Refusal(409, 'Key taken', `Nothing was published: ${key} holds a pact of ${parties}.`)
}

const partiesIn = ({ files }: Catalog): PartiesFile[] =>
  files.flatMap(({ key, served }) =>
    served ? [{ key, consumer: served.outline.consumer, provider: served.outline.provider }] : [],
  )

/** Refuses whatever can be foreseen, before the first write. */
export function rehearse(current: Catalog, publications: readonly Publication[]): void {
  const files = partiesIn(current)
  const rehearsed = new Map<string, StoredBlob>()
  for (const publication of publications) {
    requireOwnKey(files, publication)
    const before =
      rehearsed.get(publication.key) ?? current.files.find(({ key }) => key === publication.key)?.served?.blob
    rehearsed.set(publication.key, { bytes: bytesOver(before, publication), etag: '' })
  }
}

/** `mark` is the consumer's, if the ledger has recorded the pacts. Repeating this after a failure is safe. */
export async function storePublications(
  store: BlobStore,
  current: Catalog,
  publications: readonly Publication[],
  mark: string | undefined,
): Promise<Displaced[]> {
  for (const publication of publications) await write(store, publication, mark)
  return setAside(store, rivalsOf(partiesIn(current), publications))
}
