// A published or pulled pact replaces the other files between its parties, which could answer in its place.
import { branchOf } from '../storage/branch.ts'

/** A file in a store. One that cannot be served has no parties. */
export interface PartiesFile {
  readonly key: string
  readonly consumer: string | undefined
  readonly provider: string | undefined
}

/** A file that was renamed so that it is no longer served. */
export interface Displaced {
  readonly from: string
  readonly to: string
}

interface Shelf {
  get(key: string): Promise<{ readonly bytes: Uint8Array } | undefined>
  put(key: string, bytes: Uint8Array): Promise<unknown>
  delete(key: string): Promise<void>
}

const pairOf = ({ key, consumer, provider }: PartiesFile): string => JSON.stringify([branchOf(key), consumer, provider])

/** The keys of the `files` that share a branch, consumer and provider with one of `pacts`, without being one of them. */
export function rivalsOf(files: readonly PartiesFile[], pacts: readonly PartiesFile[]): string[] {
  const [keys, pairs] = [new Set(pacts.map(({ key }) => key)), new Set(pacts.map(pairOf))]
  return files.filter((file) => !keys.has(file.key) && pairs.has(pairOf(file))).map(({ key }) => key)
}

export async function setAside(shelf: Shelf, keys: readonly string[]): Promise<Displaced[]> {
  const displaced: Displaced[] = []
  for (const from of keys) {
    const blob = await shelf.get(from)
    if (!blob) continue
    const to = `${from}.replaced`
    await shelf.put(to, blob.bytes)
    await shelf.delete(from)
    displaced.push({ from, to })
  }
  return displaced
}

export const describeDisplaced = ({ from, to }: Displaced): string =>
  `${from} held a contract between the same parties. It is no longer served, and is now called ${to}`
