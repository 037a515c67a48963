// Listing, comparing and deleting branches.
import type { Branch, Branches } from '../api/history.ts'
import { invalid, unknownName } from '../api/refusal.ts'
import { mapConcurrently } from '../base/async.ts'
import { quoted } from '../base/words.ts'
import type { View } from '../catalog/view.ts'
import type { Contract } from '../contract/interaction.ts'
import { type BlobStore, listAll } from '../storage/blob-store.ts'
import { branchOf, branchPrefix, branchSegment } from '../storage/branch.ts'
import { keyFault } from '../storage/key.ts'
import { compareContracts } from './changes/compare.ts'

/** Reading, keeping, reading again and deleting, with one to spare. */
const CALLS_PER_DELETION = 5
const MOST_DELETED_AT_ONCE = 500

/** From the keys alone, so no file is read. */
export async function listBranches(store: BlobStore): Promise<Branches> {
  const counts = new Map<string, number>()
  for (const { key } of await listAll(store, '_branches/')) {
    const name = branchOf(key)
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1)
  }
  return { branches: [...counts].map(([name, files]) => ({ name, files })) }
}

async function keysOf(store: BlobStore, name: string): Promise<string[]> {
  const fault = keyFault(branchSegment(name))
  if (fault) throw invalid(`The branch's name ${quoted(name)} ${fault}.`)
  return (await listAll(store, branchPrefix(name))).map(({ key }) => key)
}

/** What a caller gets on the branch, against what it gets without. Refuses with 404 when the branch has no files. */
export async function compareBranch(
  store: BlobStore,
  name: string,
  viewOf: (branch: string | undefined) => Promise<View>,
): Promise<Branch> {
  const files = await keysOf(store, name)
  if (!files.length) {
    const known = (await listBranches(store)).branches.map((branch) => branch.name)
    throw unknownName('branch', branchSegment(name), known, 404)
  }
  const [branch, main] = [await viewOf(name), await viewOf(undefined)]
  const onlyIn = (view: View, other: View): Contract[] => {
    const shared = new Set(other.files.map(({ key }) => key))
    return view.files.filter(({ key }) => !shared.has(key)).map((file) => file.peek())
  }
  return { name: branchSegment(name), files, ...compareContracts(onlyIn(main, branch), onlyIn(branch, main)) }
}

/** False when files are left for another call, since a platform allows one request only so many storage calls. */
export async function deleteBranch(
  store: BlobStore,
  name: string,
  mostCalls = Number.POSITIVE_INFINITY,
): Promise<boolean> {
  const keys = await keysOf(store, name)
  const most = Math.min(MOST_DELETED_AT_ONCE, Math.ceil(mostCalls / CALLS_PER_DELETION))
  await mapConcurrently(keys.slice(0, most), 8, (key) => store.delete(key))
  return keys.length <= most
}
