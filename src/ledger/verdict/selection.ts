// From a way of naming versions to the versions.
import { quoted } from '../../base/words.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { liveIn } from '../deployments.ts'
import { readHead } from '../heads.ts'
import { mapCalls } from '../objects.ts'
import type { Application, Deployment, Label, Version } from '../records.ts'
import { allTagged, emptyVersion, readVersion } from '../versions.ts'

/** `tag` is the newest version with the tag, and `allTagged` every one. */
export type Choice =
  | { readonly by: 'newest' | 'mainBranch' }
  | { readonly by: 'number' | 'branch' | 'tag' | 'allTagged' | 'environment'; readonly name: string }

export interface Selection {
  readonly name: string
  /** Undefined for one that only a served pact names. */
  readonly application: Application | undefined
  readonly choice: Choice
  readonly versions: readonly Version[]
  /** When the versions were chosen for being live. */
  readonly deployments?: readonly Deployment[] | undefined
}

/** Completes "no version of X …". */
export function describeChoice(choice: Choice): string {
  switch (choice.by) {
    case 'newest':
      return 'is recorded'
    case 'mainBranch':
      return 'is on its main branch'
    case 'number':
      return `has the number ${quoted(choice.name)}`
    case 'branch':
      return `is on the branch ${quoted(choice.name)}`
    case 'environment':
      return `is deployed or released in ${quoted(choice.name)}`
    default:
      return `has the tag ${quoted(choice.name)}`
  }
}

/** A version that something points to is never left out: if its record is gone, its pacts are unknown. */
export function versionsNumbered(ledger: BlobStore, name: string, numbers: readonly string[]): Promise<Version[]> {
  return mapCalls(
    [...new Set(numbers)],
    async (number) => (await readVersion(ledger, name, number)) ?? { ...emptyVersion(number, 0), hasLostPacts: true },
  )
}

export async function select(
  ledger: BlobStore,
  name: string,
  application: Application | undefined,
  choice: Choice,
): Promise<Selection> {
  const numbered = (placed: readonly ({ readonly number: string } | undefined)[]): Promise<Version[]> =>
    versionsNumbered(
      ledger,
      name,
      placed.flatMap((one) => one?.number ?? []),
    )
  const headOf = async (label: Label): Promise<Version[]> => numbered([(await readHead(ledger, name, label))?.newest])

  const deployments = choice.by === 'environment' ? liveIn(application, choice.name) : []

  async function find(): Promise<Version[]> {
    switch (choice.by) {
      case 'number':
        return [await readVersion(ledger, name, choice.name)].filter((version) => version !== undefined)
      case 'newest':
        return numbered([application?.newest])
      case 'mainBranch':
        return application?.mainBranch === undefined ? [] : headOf({ kind: 'branch', name: application.mainBranch })
      case 'environment':
        return numbered(deployments)
      case 'allTagged':
        return allTagged(ledger, name, choice.name)
      default:
        return headOf({ kind: choice.by, name: choice.name })
    }
  }
  return { name, application, choice, deployments, versions: await find() }
}
