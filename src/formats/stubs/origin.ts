// Where stubs come from: a file in the store, or one inside a jar.

import { mapConcurrently } from '../../base/async.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { branchOf, branchPrefix, withoutBranch } from '../../storage/branch.ts'
import type { Neighbours } from '../format.ts'
import { ContractError, checkLimit, type Place } from '../place.ts'
import type { Collector } from './collector.ts'
import { gitTraceIn } from './git-traces.ts'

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
  const found = new Map<string, Found>()
  const distinct = [...new Set(names)].filter((name) => typeof name === 'string')
  let heldBytes = 0
  await mapConcurrently(distinct, CONCURRENT_READS, async (name) => {
    // macOS decomposes the accents in a file's name, and editors compose them.
    const keys = [...new Set([name, name.normalize('NFC'), name.normalize('NFD')])].flatMap((one) => keyOf(one) ?? [])
    if (keys.length) found.set(name, await firstOf(keys, neighbours))
    heldBytes += found.get(name)?.bytes?.length ?? 0
    checkLimit('bodyFilesBytes', heldBytes, 'The size of the files that it refers to')
  })
  return (name, place) => {
    const subject = `the file ${JSON.stringify(name.slice(0, 200))}`
    const { bytes, fault } = found.get(name) ?? place.fail(`${subject} lies outside the place where its files may be`)
    if (!bytes) {
      const error = new ContractError(place.name, `${subject} ${fault}`)
      into.lostBody ??= error.problem
      throw error
    }
    if (fault) place.warn('damaged-body-file', `${subject} ${fault}`)
    into.referredBytes += bytes.length
    if (into.referredBytes <= LIMITS.referredBytes) return bytes
    return place.fail(new LimitError('referredBytes', 'The size of all the bodies that this file refers to').message)
  }
}

interface Found {
  readonly bytes?: Uint8Array
  /** Why there are no bytes, or why they are doubtful. */
  readonly fault: string | undefined
}

async function firstOf(keys: readonly string[], neighbours: Neighbours): Promise<Found> {
  try {
    for (const key of keys) {
      const bytes = await neighbours(key)
      if (bytes) return { bytes, fault: gitTraceIn(bytes) }
    }
    return { fault: `is not there (looked for ${keys[0]})` }
  } catch (error) {
    if (!(error instanceof ContractError)) throw error
    return { fault: `cannot be used. ${error.message}` }
  }
}
