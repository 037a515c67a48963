// The copies in a history. A copy's name says all that a list needs, so listing reads none of them.
import { shortHash } from '../base/hash.ts'
import { retrying } from '../runs/retry.ts'
import { isStamp, timeOf } from '../runs/stamp.ts'
import { listAll, type StoredBlob } from '../storage/blob-store.ts'
import { folderOf, HISTORY_DAYS, type History, packCopy } from './history.ts'

/** A `spare` is a copy of a file that was written while another writer may have been deleting it. */
export type Cause = 'replaced' | 'deleted' | 'spare'

export interface Copy {
  readonly path: string
  readonly folder: string
  /** A stamp, so ids sort by time. */
  readonly id: string
  /** Shared by the copies of one version. */
  readonly mark: string
  readonly cause: Cause
  /** With its heading. */
  readonly size: number
}

const NAME = /^([0-9a-f]{32}\/)([^_]+)_([0-9a-f]{12})_(replaced|deleted|spare)$/

export const markOf = ({ etag }: StoredBlob): string => shortHash(etag)

export const expiryOf = ({ id }: Copy): number => timeOf(id) + HISTORY_DAYS * 86_400_000

export const hasExpired = (copy: Copy): boolean => expiryOf(copy) <= Date.now()

/** Each copy has a key of its own, so no two writers meet and R2's one write a second to a key is never reached. */
export async function keepCopy(
  { copies }: History,
  key: string,
  blob: StoredBlob,
  id: string,
  cause: Cause,
): Promise<void> {
  const path = `${await folderOf(key)}${id}_${markOf(blob)}_${cause}`
  await retrying(`keep a copy of ${key}`, () => copies.put(path, packCopy(key, blob.bytes)))
}

/** The copies of one file, or of all, newest first. Those that have expired are among them. */
export async function listCopies({ copies }: History, key?: string): Promise<Copy[]> {
  const prefix = key === undefined ? '' : await folderOf(key)
  const blobs = await retrying('list the history', () => listAll(copies, prefix))
  return blobs
    .flatMap(({ key: path, size }): Copy[] => {
      const [, folder = '', id = '', mark = '', cause] = NAME.exec(path) ?? []
      return isStamp(id) ? [{ path, folder, id, mark, cause: cause as Cause, size }] : []
    })
    .sort((a, b) => (a.id < b.id ? 1 : -1))
}
