// A provider version's OpenAPI document. It never changes, since comparisons with it stand as that version's results.
import { Refusal } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { sameJson } from '../syntax/json/equality.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { documentKey } from './keys.ts'
import { read, update } from './objects.ts'
import { readVersion, recordVersion } from './versions.ts'

/** Makes the version if it is missing. Repeating it changes nothing. */
export async function recordDocument(
  ledger: BlobStore,
  application: string,
  number: string,
  document: JsonObject,
): Promise<void> {
  // The version comes first, since the clean-up finds the document through it, and is marked only once that is there.
  await recordVersion(ledger, { application, number })
  await update<JsonObject>(ledger, await documentKey(application, number), (before = document) => {
    if (sameJson(before, document)) return before
    const detail = `Version ${quoted(number)} of ${quoted(application)} already has another OpenAPI document, which pacts may have been compared with. Publish this one under a new version.`
    throw new Refusal(409, 'Document already published', detail)
  })
  await recordVersion(ledger, { application, number }, { ofVersion: async () => ({ hasDocument: true }) })
}

function noDocument(application: string, number: string, status: number): Refusal {
  const detail = `Version ${quoted(number)} of ${quoted(application)} has no OpenAPI document. Publish one with pacthost compare --openapi FILE --publish.`
  return new Refusal(status, 'No such document', detail)
}

export async function requireDocument(ledger: BlobStore, application: string, number: string): Promise<JsonObject> {
  const document = await read<JsonObject>(ledger, await documentKey(application, number))
  if (document) return document
  throw noDocument(application, number, 404)
}

/** A comparison counts only for a version whose document is on record. */
export async function refuseWithoutDocument(ledger: BlobStore, application: string, number: string): Promise<void> {
  if (!(await readVersion(ledger, application, number))?.hasDocument) throw noDocument(application, number, 400)
}
