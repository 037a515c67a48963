// Where stubs come from: a file in the store, or one inside a jar.

import { mapConcurrently } from '../../async.ts'
import { branchOf, branchPrefix, withoutBranch } from '../../contract/branch.ts'
import type { Identity, Interaction, Message, ProviderState } from '../../contract/interaction.ts'
import { LIMITS, LimitError } from '../../contract/limits.ts'
import type { Identify } from '../identity.ts'
import { ContractError, type Place } from '../place.ts'
import { ANY_CONSUMER } from '../provider-name.ts'
import type { Neighbours } from '../read-file.ts'

/** Gathers the stubs of one file of the store. */
export class Collector {
  readonly interactions: Interaction[] = []
  readonly messages: Message[] = []
  /** The size of the files that its stubs refer to, each counted as often as it is used. */
  referredBytes = 0
  private readonly file: string
  private readonly provider: string
  private readonly identify: Identify

  constructor(file: string, provider: string, identify: Identify) {
    this.file = file
    this.provider = provider
    this.identify = identify
  }

  identity(description: string, place: Place, states: readonly ProviderState[] = []): Identity {
    const { file, provider } = this
    const position = this.interactions.length + this.messages.length
    const id = this.identify(description, states)
    return { id, description, states, consumer: ANY_CONSUMER, provider, file, position, place: place.name }
  }
}

/** One document's surroundings. `key` and `neighbours` are those of the jar when it is inside one. */
export interface Origin {
  readonly key: string
  readonly neighbours: Neighbours
  readonly place: Place
  readonly into: Collector
}

/** Gives the bytes of a file that a stub names, or fails at `place`. */
export type Files = (name: string, place: Place) => Uint8Array

const CONCURRENT_READS = 4

/** The folders of a key, without its branch. */
export const foldersOf = (key: string): string[] => withoutBranch(key).split('/').slice(0, -1)

/** The key of `name` seen from `folders`, in the branch of `key`; undefined when that lies outside. */
export function keyFrom(key: string, folders: readonly string[], name: string): string | undefined {
  const segments = [...folders]
  for (const segment of name.split(/[/\\]/)) {
    if (segment === '..' && segments.pop() === undefined) return undefined
    if (segment && segment !== '.' && segment !== '..') segments.push(segment)
  }
  const [branch, path] = [branchOf(key), segments.join('/')]
  if (!path || branchOf(path) !== undefined) return undefined
  return branch ? branchPrefix(branch) + path : path
}

/** Reads every named file ahead, also for stubs that end up unserved, so that none is taken for a broken contract. */
export async function readAhead(
  names: readonly unknown[],
  keyOf: (name: string) => string | undefined,
  { neighbours, into }: Origin,
): Promise<Files> {
  const found = new Map<string, Uint8Array | string>()
  const distinct = [...new Set(names)].filter((name) => typeof name === 'string')
  await mapConcurrently(distinct, CONCURRENT_READS, async (name) => {
    const key = keyOf(name)
    try {
      if (key !== undefined) found.set(name, (await neighbours(key)) ?? `is not there (looked for ${key})`)
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      found.set(name, `cannot be used. ${error.message}`)
    }
  })
  return (name, place) => {
    const bytes = found.get(name) ?? 'lies outside the place where its files may be'
    if (typeof bytes === 'string') return place.fail(`the file ${JSON.stringify(name.slice(0, 200))} ${bytes}`)
    into.referredBytes += bytes.length
    if (into.referredBytes <= LIMITS.referredBytes) return bytes
    return place.fail(new LimitError('referredBytes', 'The size of all the bodies that this file refers to').message)
  }
}
