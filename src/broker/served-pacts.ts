import { memo } from '../base/memo.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { ServedFile } from '../catalog/served-file.ts'
import { pact } from '../formats/pact/format.ts'
import type { Json } from '../syntax/json/value.ts'
import { consumerVersionOf, pactIn } from './pact-document.ts'

/** Of every branch. Contracts in other formats are of no use to a Pact client. */
export const pactsIn = ({ files }: Catalog): ServedFile[] =>
  files.flatMap(({ served }) => (served?.outline.format === pact ? [served] : []))

/** Null for a file that was not published. */
export const versionOf = memo((file: ServedFile): Json => consumerVersionOf(pactIn(file.blob.bytes) ?? {}) ?? null)
