// Pacts by content hash. A result holds for every consumer version whose pact has that hash.
import { concatBytes, utf8Bytes } from '../base/bytes.ts'
import { shortHash } from '../base/hash.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import {
  entriesOf,
  isArray,
  isObject,
  type Json,
  type JsonObject,
  objectOf,
  stringifyJson,
} from '../syntax/json/value.ts'
import { contentKey, sha256 } from './keys.ts'
import { pack, unpack, writeOnce } from './objects.ts'
import type { PactContent } from './records.ts'

const LISTS = ['interactions', 'messages']
const NEWLINE = 10
/** The rest of the metadata, such as the version of the library, does not change what a verifier does. */
const DECIDING_METADATA = /^pact-?specification|^plugins$/i

/** A text that values share whatever their key order. `spell` writes what is neither a list nor an object. */
export function sortedText(value: Json, spell: (value: Json) => string): string {
  if (isArray(value)) return `[${value.map((item) => sortedText(item, spell))}]`
  if (!isObject(value)) return spell(value)
  return `{${entriesOf(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${sortedText(item, spell)}`)
    .sort()}}`
}

/** Numbers keep their literals, since a rule can tell 10 from 10.0. */
const canonical = (value: Json): string => sortedText(value, stringifyJson)

const withoutId = (entry: Json): Json =>
  isObject(entry) ? objectOf(entriesOf(entry).filter(([key]) => key !== '_id')) : entry

const listIn = (pact: JsonObject, name: string): readonly Json[] => (isArray(pact[name]) ? pact[name] : [])

export const entriesIn = (pact: JsonObject): JsonObject[] =>
  LISTS.flatMap((name) => listIn(pact, name).filter(isObject))

/** The `_id` by which a verifier tells which interactions it has tried. */
export const entryId = (entry: Json): string => shortHash(canonical(withoutId(entry)))

export function withEntryIds(pact: JsonObject): JsonObject {
  const identified = (entry: Json): Json =>
    isObject(entry) ? objectOf([...entriesOf(entry), ['_id', entryId(entry)]]) : entry
  return objectOf(
    entriesOf(pact).map(([key, value]) => [key, LISTS.includes(key) && isArray(value) ? value.map(identified) : value]),
  )
}

/** Stored results are found by it, so it never changes. */
export async function hashOf(consumer: string, provider: string, pact: JsonObject): Promise<string> {
  const lists = LISTS.map((name) => listIn(pact, name).map(withoutId).map(canonical).sort())
  const metadata = isObject(pact.metadata)
    ? entriesOf(pact.metadata).filter(([key]) => DECIDING_METADATA.test(key))
    : []
  const text = `${canonical([consumer, provider, objectOf(metadata)])}${lists.map((list) => `[${list}]`)}`
  return (await sha256(text)).slice(0, 40)
}

export async function contentOf(consumer: string, provider: string, pact: JsonObject): Promise<PactContent> {
  return { consumer, provider, hash: await hashOf(consumer, provider, pact), bytes: utf8Bytes(stringifyJson(pact)) }
}

export function storeContent(ledger: BlobStore, { consumer, provider, hash, bytes }: PactContent): Promise<void> {
  return writeOnce(ledger, contentKey(hash), concatBytes([pack({ consumer, provider }), Uint8Array.of(NEWLINE), bytes]))
}

export async function readContent(ledger: BlobStore, hash: string): Promise<PactContent | undefined> {
  const blob = await ledger.get(contentKey(hash))
  if (!blob) return undefined
  const end = blob.bytes.indexOf(NEWLINE)
  const { value } = unpack<Pick<PactContent, 'consumer' | 'provider'>>(contentKey(hash), blob.bytes.subarray(0, end))
  return { ...value, hash, bytes: blob.bytes.subarray(end + 1) }
}
