// The main pacts and each branch are listed, loaded and saved apart, so that none pays for another.
import { mapConcurrently } from '../../base/async.ts'
import type { Log } from '../../base/log.ts'
import { type BlobInfo, type BlobStore, listAll } from '../../storage/blob-store.ts'
import { BRANCHES, branchOf } from '../../storage/branch.ts'
import { createMainLister, listingOf } from './listing.ts'
import { createLoader, type Loader } from './loader.ts'
import { snapshotsIn } from './snapshot/snapshot.ts'
import { type Check, type Files, type Listing, type Reader, StillLoading } from './source.ts'

export interface PartsOptions {
  readonly store: BlobStore
  /** Where to keep snapshots, if anywhere. */
  readonly snapshots: BlobStore | undefined
  readonly extension: string
  readonly reader: Reader
  readonly log: Log
}

export interface MainPart {
  readonly files: Files
  readonly hasBranches: boolean
}

/** A part that has not changed comes as the same `Files`. Branches go by their segments. */
export interface Parts {
  main(check: Check): Promise<MainPart>
  branch(name: string, check: Check): Promise<Files>
  /** From one listing of them all. */
  allBranches(check: Check): Promise<ReadonlyMap<string, Files>>
  /** Frees what is held of a branch. */
  forget(name: string): void
}

/** The calls for snapshots that a request may make beyond its reads. */
const SPARE_CALLS = 8

export const NO_FILES: Files = new Map()

export function createParts({ store, snapshots, extension, reader, log }: PartsOptions): Parts {
  const snapshotOf = snapshots && snapshotsIn(snapshots, store, reader, log)
  const loaderOf = (branch?: string): Loader =>
    createLoader({ store, snapshot: snapshotOf?.(branch), extension, reader })
  const [listMain, loadMain] = [createMainLister(store), loaderOf()]
  const loaders = new Map<string, Loader>()

  async function loadBranch(name: string, listing: Listing, check: Check): Promise<Files> {
    const load = loaders.get(name) ?? (listing.size ? loaderOf(name) : undefined)
    if (!load) return NO_FILES
    if (listing.size) loaders.set(name, load)
    else loaders.delete(name)
    const files = await load(() => listing, check)
    return files.size ? files : NO_FILES
  }

  return {
    async main(check): Promise<MainPart> {
      let hasBranches = false
      const files = await loadMain(async (savedKeys) => {
        const { listing, occupied } = await listMain(savedKeys, check.onProgress)
        hasBranches = occupied.has(BRANCHES)
        return listing
      }, check)
      return { files, hasBranches }
    },
    async branch(name, check): Promise<Files> {
      return loadBranch(name, listingOf(await listAll(store, `${BRANCHES}${name}/`, check.onProgress)), check)
    },
    async allBranches(check): Promise<ReadonlyMap<string, Files>> {
      const groups = new Map<string, BlobInfo[]>([...loaders.keys()].map((name) => [name, []]))
      for (const blob of await listAll(store, BRANCHES, check.onProgress)) {
        const name = branchOf(blob.key)
        if (name && !groups.get(name)?.push(blob)) groups.set(name, [blob])
      }
      const { reads } = check
      const loaded = await mapConcurrently([...groups], Number.isFinite(reads.left) ? 4 : 16, async ([name, blobs]) => {
        // Even branches that need no file read add up, since each has a snapshot.
        const isSpent = reads.left + SPARE_CALLS < reads.spentOnSnapshots
        if (isSpent && !loaders.has(name))
          throw new StillLoading(`${loaders.size} of ${groups.size} branches are read so far`)
        return [name, await loadBranch(name, listingOf(blobs), check)] as const
      })
      return new Map(loaded.filter(([, files]) => files.size))
    },
    forget: (name): void => void loaders.delete(name),
  }
}
