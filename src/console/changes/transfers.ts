// The steps of an upload. A browser gives a file's name without its folder, so the key has to be found.
import type { Remark } from '../../api/common.ts'
import type { Changes, Preview } from '../../api/history.ts'
import type { PactFile, StoredPact } from '../../api/pacts.ts'
import { branchOf, branchPrefix } from '../../storage/branch.ts'
import { admin } from '../api/admin.ts'
import { type Catalog, filePath, pairOf } from '../api/catalog.ts'
import { pathUnder } from '../api/history.ts'

export interface Transfer {
  readonly file: File
  readonly key: string
  /** The keys that it may be meant for, the likeliest first. */
  readonly keys: readonly string[]
  readonly state:
    | 'checking'
    | 'new'
    | 'exists'
    | 'separate'
    | 'sending'
    | 'created'
    | 'updated'
    | 'unchanged'
    | 'refused'
  readonly changes?: Changes | undefined
  readonly remarks: readonly Remark[]
}

/** A file's name at the top of the branch that is shown. */
export function started(file: File, { branch }: Catalog): Transfer {
  const key = (branch && branchPrefix(branch)) + file.name
  return { file, key, keys: [key], state: 'checking', remarks: [] }
}

const refused = (transfer: Transfer, error: unknown): Transfer => ({
  ...transfer,
  state: 'refused',
  changes: undefined,
  remarks: [{ place: '', message: (error as Error).message }],
})

const nameOf = ({ key }: PactFile): string => key.slice(key.lastIndexOf('/') + 1)

const previewOf = (key: string, file: File): Promise<Preview> => admin('POST', pathUnder('changes', key), file)

/** The stored files of which this may be a new version: by its name first, and then by its parties alone. */
function earlierKeys({ key, file }: Transfer, preview: Preview, stored: readonly PactFile[]): string[] {
  const inScope = stored.filter((other) => branchOf(other.key) === branchOf(key))
  const named = inScope.filter((other) => nameOf(other) === file.name)
  // Stubs have the consumer "*", and take their provider from the folder that is not known here.
  const isStub = preview.consumer === '*'
  const isAlike = (other: PactFile): boolean => (isStub ? other.consumer === '*' : pairOf(other) === pairOf(preview))
  const likely = [
    ...named.filter(isAlike).sort((a, b) => Number(b.key === key) - Number(a.key === key)),
    ...named.filter((other) => other.key === key || other.status === 'broken'),
    ...(isStub ? [] : inScope.filter(isAlike)),
  ]
  return [...new Set(likely.map((other) => other.key))]
}

/** What storing it under `key` would change. */
export async function aimed(transfer: Transfer, key: string, { stored }: Catalog): Promise<Transfer> {
  try {
    const state = stored.some((other) => other.key === key) ? 'exists' : 'separate'
    return { ...transfer, key, state, changes: await previewOf(key, transfer.file), remarks: [] }
  } catch (error) {
    return refused({ ...transfer, key }, error)
  }
}

async function checked(transfer: Transfer, catalog: Catalog): Promise<Transfer> {
  try {
    const preview = await previewOf(transfer.key, transfer.file)
    const earlier = earlierKeys(transfer, preview, catalog.stored)
    if (!earlier[0]) return { ...transfer, state: 'new', changes: preview }
    const found = { ...transfer, keys: [...new Set([...earlier, transfer.key])] }
    return earlier[0] === transfer.key
      ? { ...found, state: 'exists', changes: preview }
      : aimed(found, earlier[0], catalog)
  } catch (error) {
    return refused(transfer, error)
  }
}

/** Finds for each file whether it is new, or which stored file it may replace. */
export async function checkAll(transfers: readonly Transfer[], catalog: Catalog): Promise<Transfer[]> {
  const names = new Set(transfers.map(({ file }) => file.name))
  const done: Transfer[] = []
  const isTaken = (key: string): boolean => done.some((other) => other.key === key && other.state !== 'refused')
  for (const transfer of transfers) {
    // Files that come together do not compete for one stored file.
    const isFree = (other: PactFile): boolean =>
      nameOf(other) === transfer.file.name || !(names.has(nameOf(other)) || isTaken(other.key))
    const next = await checked(transfer, { ...catalog, stored: catalog.stored.filter(isFree) })
    done.push(next.state === 'new' && isTaken(next.key) ? { ...next, state: 'exists', changes: undefined } : next)
  }
  return done
}

export async function sent(transfer: Transfer): Promise<Transfer> {
  try {
    const { change, warnings } = await admin<StoredPact>('PUT', filePath(transfer.key), transfer.file)
    return { ...transfer, state: change as Transfer['state'], remarks: warnings }
  } catch (error) {
    return refused(transfer, error)
  }
}
