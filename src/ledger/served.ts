// The pacts that the mock serves. Some were pushed, pulled or published without the ledger, and must not be overlooked.
import type { Application, EarlierPact, PactContent } from './records.ts'

export interface ServedPact {
  readonly key: string
  readonly consumer: string
  readonly provider: string
  /** Its folder under `_branches/`; undefined for a main pact. */
  readonly scope: string | undefined
  /** What a publish wrote into the file: the consumer version, and the consumer's mark if the ledger recorded it. */
  note(): { readonly number?: string | undefined; readonly mark?: string | undefined }
  hash(): Promise<string>
  content(): Promise<PactContent>
}

export interface Served {
  readonly pacts: readonly ServedPact[]
  /** The scope from which a branch is served. */
  scopeOf(branch: string): string | undefined
}

export const isRecorded = (pact: ServedPact, consumer: Application | undefined): boolean =>
  consumer !== undefined && pact.note().mark === consumer.mark

export const asEarlier = async (pact: ServedPact): Promise<EarlierPact> => ({
  provider: pact.provider,
  hash: await pact.hash(),
  number: pact.note().number,
})

/** Those that were not yet served when their consumer last published to the ledger, and so may be its newest. */
export async function unseen(pacts: readonly ServedPact[], consumer: Application | undefined): Promise<ServedPact[]> {
  const unrecorded = pacts.filter((pact) => !isRecorded(pact, consumer))
  const hashes = await Promise.all(unrecorded.map((pact) => pact.hash()))
  const seen = new Set(consumer?.earlierPacts.map(({ hash }) => hash))
  return unrecorded.filter((_, at) => !seen.has(hashes[at] as string))
}
