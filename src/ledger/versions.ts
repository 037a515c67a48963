// Versions with their branches and tags.
import { Refusal } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { branchSegment } from '../storage/branch.ts'
import { listAfter } from '../storage/pages.ts'
import { readApplication, refuseIfPruning, updateApplication } from './applications.ts'
import { advanceHead, later, orderAfter, readHead } from './heads.ts'
import { idAtEnd, orderKey, taggedKey, taggedPrefix, versionKey, versionKeyOfId } from './keys.ts'
import { mapCalls, now, read, readEach, update, writeOnce } from './objects.ts'
import { wasPruned } from './pruned.ts'
import type { Application, Head, Version } from './records.ts'

const MOST_TAGGED = 200

export interface GivenVersion {
  readonly application: string
  readonly number: string
  readonly branch?: string | undefined
  readonly tags?: readonly string[] | undefined
  readonly buildUrl?: string | undefined
  /** The setting. The first of these, or `develop`, that an application uses becomes its main branch. */
  readonly mainBranches?: readonly string[] | undefined
}

/** What else is to change in the same two writes. */
interface Changes {
  ofVersion?(before: Version): Promise<Partial<Version>>
  ofApplication?(before: Application, version: Version): Partial<Application> | Promise<Partial<Application>>
}

export interface RecordedVersion {
  readonly application: Application
  readonly version: Version
}

const sameBranch = (a: string, b: string): boolean => branchSegment(a) === branchSegment(b)

export const readVersion = async (
  ledger: BlobStore,
  application: string,
  number: string,
): Promise<Version | undefined> => read<Version>(ledger, await versionKey(application, number))

export async function requireVersion(ledger: BlobStore, application: string, number: string): Promise<Version> {
  const version = await readVersion(ledger, application, number)
  if (version) return version
  const detail = `The ledger has no version ${quoted(number)} of ${quoted(application)}. Publish its pacts or results, or run create-or-update-version.`
  throw new Refusal(404, 'Unknown version', detail)
}

/** The versions that keys of an index name. */
export async function readIndexed(ledger: BlobStore, application: string, keys: readonly string[]): Promise<Version[]> {
  return readEach<Version>(ledger, await Promise.all(keys.map((key) => versionKeyOfId(application, idAtEnd(key)))))
}

/** Refuses rather than leave some out. */
export async function allTagged(ledger: BlobStore, application: string, tag: string): Promise<Version[]> {
  const blobs = await listAfter(ledger, await taggedPrefix(application, tag), { limit: MOST_TAGGED + 1 })
  if (blobs.length > MOST_TAGGED) {
    const detail = `More than ${MOST_TAGGED} versions of ${quoted(application)} have the tag ${quoted(tag)}; ask for the latest, or for an environment.`
    throw new Refusal(400, 'Too many versions', detail)
  }
  const keys = blobs.map(({ key }) => key)
  return (await readIndexed(ledger, application, keys)).sort((a, b) => b.order - a.order)
}

export const emptyVersion = (number: string, order: number): Version => ({
  number,
  order,
  createdAt: now(),
  branches: [],
  tags: [],
  pacts: [],
  formerHashes: [],
})

/** A version that is on the branch already keeps its place there. */
function withBranch({ branches }: Version, name: string | undefined, head: Head | undefined): Version['branches'] {
  if (name === undefined) return branches
  if (branches.some((one) => sameBranch(one.name, name) && one.order > (head?.deletedUpTo ?? 0))) return branches
  const others = branches.filter((one) => !sameBranch(one.name, name))
  return [...others, { name, order: orderAfter(head?.newest?.order, head?.deletedUpTo) }]
}

function mainBranchAfter({ mainBranch }: Application, { branch, mainBranches = [] }: GivenVersion): string | undefined {
  if (mainBranch !== undefined || branch === undefined) return mainBranch
  return ['develop', ...mainBranches].some((name) => sameBranch(name, branch)) ? branch : undefined
}

/**
 * Makes what is missing. The version is written whole before anything points to it, so a writer that is killed leaves
 * each pointer either as it was or as it should be, and repeating the call finishes the work.
 */
export async function recordVersion(
  ledger: BlobStore,
  given: GivenVersion,
  changes: Changes = {},
): Promise<RecordedVersion> {
  const { application: name, number, branch, tags = [] } = given
  const known = await readApplication(ledger, name)
  refuseIfPruning(known, number)
  const head = branch === undefined ? undefined : await readHead(ledger, name, { kind: 'branch', name: branch })

  const version = await update<Version>(ledger, await versionKey(name, number), async (stored) => {
    const before = stored ?? emptyVersion(number, orderAfter(known?.newest?.order))
    const changed = {
      ...before,
      buildUrl: given.buildUrl ?? before.buildUrl,
      branches: withBranch(before, branch, head),
      tags: [...new Set([...before.tags, ...tags])],
      ...(await changes.ofVersion?.(before)),
    }
    const hasLostPacts = !stored && !changed.pacts.length && (await wasPruned(ledger, name, number))
    return hasLostPacts ? { ...changed, hasLostPacts } : changed
  })

  await writeOnce(ledger, await orderKey(name, version))
  await mapCalls([...new Set(tags)], async (tag) => {
    await writeOnce(ledger, await taggedKey(name, tag, number))
    await advanceHead(ledger, name, { kind: 'tag', name: tag }, version)
  })
  const added = version.branches.find((one) => branch !== undefined && sameBranch(one.name, branch))
  if (added) await advanceHead(ledger, name, { kind: 'branch', name: added.name }, { number, order: added.order })

  const application = await updateApplication(ledger, name, async (before) => {
    refuseIfPruning(before, number)
    return {
      newest: later(before.newest, version),
      mainBranch: mainBranchAfter(before, given),
      ...(await changes.ofApplication?.(before, version)),
    }
  })
  return { application, version }
}
