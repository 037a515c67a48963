import { memo } from '../base/memo.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { ServedFile } from '../catalog/served-file.ts'
import { pact } from '../formats/pact/format.ts'
import { contentOf, hashOf } from '../ledger/content.ts'
import type { Served, ServedPact } from '../ledger/served.ts'
import type { Settings } from '../settings/table.ts'
import { branchOf } from '../storage/branch.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { scopeOf } from './branches.ts'
import { noteInFile, pactIn, unwrapped } from './pact-document.ts'

/** Of every branch. Contracts in other formats are of no use to a Pact client. */
export const pactsIn = ({ files }: Catalog): ServedFile[] =>
  files.flatMap(({ served }) => (served?.outline.format === pact ? [served] : []))

/** The file is read only when asked about. Results are kept rather than promises, which Workers cannot share. */
export const servedPact = memo((file: ServedFile): ServedPact => {
  const { key, outline } = file
  const { consumer, provider } = outline
  const document = (): JsonObject => pactIn(file.blob.bytes) ?? {}
  let note: ReturnType<ServedPact['note']> | undefined
  let hash: string | undefined
  return {
    key,
    consumer,
    provider,
    scope: branchOf(key),
    note(): ReturnType<ServedPact['note']> {
      note ??= noteInFile(file.blob.bytes)
      return note
    },
    async hash(): Promise<string> {
      hash ??= await hashOf(consumer, provider, document())
      return hash
    },
    content: () => contentOf(consumer, provider, unwrapped(document())),
  }
})

/** What the mock serves, as the ledger sees it. */
export const servedIn = (catalog: Catalog, settings: Settings): Served => ({
  pacts: pactsIn(catalog).map(servedPact),
  scopeOf: (branch) => scopeOf(branch, settings),
})
