// What `--prune` may delete. A store can hold other JSON, which is listed as broken and must stay. So must
// OpenAPI documents, which seldom come from where the contracts do.

import { utf8Text } from '../base/bytes.ts'
import { openApi } from '../formats/openapi/format.ts'
import { pact } from '../formats/pact/format.ts'
import { ANY_CONSUMER } from '../formats/provider-name.ts'
import { FORMATS } from '../formats/read-file.ts'
import { branchOf } from '../storage/branch.ts'
import type { Destination, ListedFile } from './destination.ts'

/** A broker knows nothing of Spring Cloud Contract and WireMock files, so `pull` prunes only pacts. */
export type Prunable = 'pacts' | 'contracts'

async function isPrunable({ key, consumer, isBroken }: ListedFile, to: Destination, kind: Prunable): Promise<boolean> {
  if (!isBroken) return kind === 'contracts' || consumer !== ANY_CONSUMER
  const blob = await to.get(key)
  const text = blob ? utf8Text(blob.bytes) : ''
  // The first release lists a document in JSON as a broken pact.
  if (openApi.resembles(key, text)) return false
  return (kind === 'pacts' ? [pact] : FORMATS).some((format) => format.resembles(key, text))
}

export interface Pruning {
  readonly surplus: readonly string[]
  /** Once the surplus is gone: the bodies that only it referred to, which would now count as broken contracts. */
  orphans(): Promise<string[]>
}

/** Finds what to delete from one branch, or from the main files, before anything is uploaded. */
export async function planPruning(
  to: Destination,
  scope: string | undefined,
  kept: ReadonlySet<string>,
  kind: Prunable,
): Promise<Pruning> {
  const others = async (): Promise<ListedFile[]> =>
    (await to.files()).filter(({ key, isDocument }) => !isDocument && branchOf(key) === scope && !kept.has(key))
  const before = await others()
  const surplus: string[] = []
  for (const file of before) if (await isPrunable(file, to, kind)) surplus.push(file.key)
  const listed = new Set(before.map(({ key }) => key))
  // A body is not listed while a contract refers to it. A pact that is new was published meanwhile.
  const isOrphan = ({ key, consumer, isBroken }: ListedFile): boolean =>
    !listed.has(key) && (isBroken || consumer === ANY_CONSUMER)
  return {
    surplus,
    orphans: async (): Promise<string[]> =>
      kind === 'contracts' ? (await others()).filter(isOrphan).map(({ key }) => key) : [],
  }
}
