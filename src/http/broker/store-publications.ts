// Makes valid pacts the ones that are served for their consumer and provider.
import { sleep } from '../../async.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { branchOf } from '../../contract/branch.ts'
import { sameBytes, utf8Bytes } from '../../contract/bytes.ts'
import { type JsonObject, stringifyJson } from '../../contract/json.ts'
import { LIMITS, LimitError } from '../../contract/limits.ts'
import type { BlobStore, StoredBlob } from '../../storage/blob-store.ts'
import { catalogOf } from '../catalog-access.ts'
import { Refusal } from '../problem.ts'
import type { Services } from '../services.ts'
import { quoted } from './hal.ts'
import type { Parties } from './links.ts'
import { consumerVersionOf, mergePacts, pactIn, withConsumerVersion } from './pact-document.ts'

export interface Publication extends Parties {
  readonly key: string
  readonly consumerVersion: string
  readonly pact: JsonObject
  /** Adds to what the same consumer version has published. */
  readonly merge: boolean
}

/** A file that was renamed so that it is no longer served. */
export interface Displaced {
  readonly from: string
  readonly to: string
}

const ATTEMPTS = 30

function bytesOver(before: StoredBlob | undefined, { key, pact, merge, consumerVersion }: Publication): Uint8Array {
  const earlier = merge && before ? pactIn(before.bytes) : undefined
  const whole = earlier && consumerVersionOf(earlier) === consumerVersion ? mergePacts(earlier, pact) : pact
  if (!whole) {
    const detail = `The pact cannot be merged into ${key}, because only one of them follows version 4 of the specification.`
    throw new Refusal(409, 'Cannot merge', detail)
  }
  const bytes = utf8Bytes(stringifyJson(withConsumerVersion(whole, consumerVersion)))
  if (bytes.length > LIMITS.contractFileBytes) throw new LimitError('contractFileBytes', `The merged pact ${key}`)
  return bytes
}

async function write(store: BlobStore, publication: Publication): Promise<void> {
  const { key } = publication
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const before = await store.get(key)
    const bytes = bytesOver(before, publication)
    if (before && sameBytes(before.bytes, bytes)) return
    if (await store.put(key, bytes, { etag: before?.etag ?? null })) return
    await sleep(Math.random() * 10 * attempt)
  }
  throw new Refusal(503, 'Too many writers', `Others kept changing ${key}; publish again.`)
}

/** The other files of the same branch, consumer and provider, any of which could answer in place of the new one. */
function rivalsOf({ files }: Catalog, { key, consumer, provider }: Publication): string[] {
  return files.flatMap((file) => {
    const parties = file.served?.outline
    if (!parties || branchOf(file.key) !== branchOf(key)) return []
    const same = parties.consumer === consumer && parties.provider === provider
    if (file.key === key && !same) {
      throw new Refusal(
        409,
        'Key taken',
        `Nothing was published: ${key} holds a pact of ${quoted(parties.consumer)} with ${quoted(parties.provider)}.`,
      )
    }
    return same && file.key !== key ? [file.key] : []
  })
}

async function setAside(store: BlobStore, from: string): Promise<Displaced[]> {
  const blob = await store.get(from)
  if (!blob) return []
  const to = `${from}.replaced`
  await store.put(to, blob.bytes)
  await store.delete(from)
  return [{ from, to }]
}

/** Whatever can be foreseen is refused before the first write. Repeating it after a failure is safe. */
export async function storePublications(
  { store, keeper }: Services,
  publications: readonly Publication[],
): Promise<Displaced[]> {
  keeper.invalidate()
  const { catalog, failure } = await keeper.current()
  const current = catalogOf({ catalog: failure ? undefined : catalog, failure })
  const rivals = new Set(publications.flatMap((publication) => rivalsOf(current, publication)))
  const rehearsed = new Map<string, StoredBlob>()
  for (const publication of publications) {
    const before =
      rehearsed.get(publication.key) ?? current.files.find(({ key }) => key === publication.key)?.served?.blob
    rehearsed.set(publication.key, { bytes: bytesOver(before, publication), etag: '' })
  }
  try {
    for (const publication of publications) await write(store, publication)
    const displaced: Displaced[] = []
    for (const rival of rivals) displaced.push(...(await setAside(store, rival)))
    return displaced
  } finally {
    keeper.invalidate()
  }
}
